package io.gridgauge.estimation.internal.baddata;

import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.tuning.Tuning;

/**
 * What a screened fit shows of a wrong network model, as opposed to a bad reading.
 *
 * @param outliers how many of the meters that check the network were set aside
 * @param lasting whether one of those had erred so at its last reading too
 * @param widespread whether too many of them disagree for that to be chance
 * @param strained whether more is amiss than one voltmeter's spike: a flow or several meters were set aside, or one
 *     was only just believed, or put down to loads that nobody read
 * @param shifted whether the voltmeters' mean residuals over the last few steps are too large for chance
 * @param leaning whether one of them has lately erred to one side
 */
public record Symptoms(
        int outliers, boolean lasting, boolean widespread, boolean strained, boolean shifted, boolean leaning) {
    public static Symptoms of(ScreenedFit step, SensorHistory history) {
        int outliers = 0, used = 0, voltmeters = 0;
        double squares = 0, shifts = 0, worst = 0;
        boolean lasting = false, leaning = false, strained = step.priorBeforeUnreadJump() != null;
        for (Meter meter : step.meters) {
            if (step.checksNetwork(meter) && meter.setAside) {
                outliers++;
                lasting |= history.persists(meter);
                strained |= outliers > 1 || !meter.isVoltmeter();
            } else if (step.checksNetwork(meter) && meter.used()) {
                used++;
                // Residuals that one cause drives are alike, so each counts as far as it is checked independently.
                squares += meter.redundancy * meter.surprise();
                leaning |= history.leans(meter);
                worst = Math.max(worst, meter.surprise());
                if (meter.isVoltmeter()) {
                    voltmeters++;
                    shifts += history.recentSurprise(meter);
                }
            }
        }
        strained |= worst > ChanceLimits.surprise(used / Tuning.Topology.FEW_CHECKS);
        // Flows are left out of this, since the loads that nobody reads shift them for hours.
        boolean shifted = shifts > voltmeters + Tuning.Topology.SHIFT_SIGMAS * Math.sqrt(2.0 * voltmeters);
        boolean many =
                outliers >= Math.max(Tuning.Topology.FEW_OUTLIERS, Tuning.Topology.MANY_OUTLIERS * (used + outliers));
        return new Symptoms(
                outliers, lasting, many || squares > ChanceLimits.chiSquare(used), strained, shifted, leaning);
    }

    /** Whether the model is in doubt in this very step. */
    public boolean acute() {
        return lasting || widespread;
    }
}

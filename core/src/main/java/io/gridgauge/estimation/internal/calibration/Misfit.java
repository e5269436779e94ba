package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.tuning.Tuning.Mismatch;
import io.gridgauge.readings.Checkpoint;
import java.util.List;

/** How far the voltmeters still disagree with the calibrated model, as a multiple of what their classes allow. */
final class Misfit {
    private double squares;
    private double count;
    private boolean lasting;

    /** Takes in the voltmeters of a fit on the network model alone. One reading can raise the level only so far. */
    void observe(List<Meter> voltmeters) {
        double most = Mismatch.GROWTH * level();
        squares *= Mismatch.KEPT;
        count *= Mismatch.KEPT;
        for (Meter meter : voltmeters) {
            squares += meter.redundancy * Math.min(most, meter.surprise());
            count += meter.redundancy;
        }
    }

    /** At least 1. */
    double level() {
        return Math.max(1, count > 0 ? squares / count : 1);
    }

    /** @param settled whether calibration has had its chance to explain it */
    void judge(boolean settled) {
        double sigmas = (level() - 1) * Math.sqrt(count / 2);
        lasting = lasting
                ? level() > Mismatch.ENDS_AT
                : settled && level() > Mismatch.STARTS_AT && sigmas > Mismatch.SIGMAS;
    }

    /** Takes it as lasting, and as at least this large. */
    void declare(double least) {
        count = Math.max(1, count);
        squares = Math.max(squares, least * count);
        lasting = true;
    }

    /** Whether there is a mismatch that no parameter explains. */
    boolean lasting() {
        return lasting;
    }

    /** Starts again, after the model has changed. */
    void forget() {
        squares = 0;
        count = 0;
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putDoubles("misfit", squares, count, lasting ? 1 : 0);
    }

    void restore(Checkpoint checkpoint) {
        double[] saved = checkpoint.getDoubles("misfit");
        squares = saved[0];
        count = saved[1];
        lasting = saved[2] != 0;
    }
}

package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Meters;

/**
 * How much of a voltmeter's class is noise. The rest is a steady offset, which no averaging removes. The noise shows in
 * the differences between one residual and the next, from which the offset cancels.
 */
final class Scatter {
    static final int FIELDS = 7;

    /** The share of the stated variance that fits are given. It changes only together with the offsets. */
    double believed = 1;

    /** The meter's stated sigma at its last reading, per unit. */
    double sigma;

    /** The sigma of its offset, in stated sigmas, while that is reported as a finding; else NaN. */
    double reportedSigma = Double.NaN;

    private double share = 1;
    private double information = Tuning.Rates.SCATTER.start();

    /** The last reading, and its normalised residual in stated sigmas. */
    private double value = Double.NaN;

    private double residual = Double.NaN;

    void observe(Meter meter) {
        sigma = meter.sigma;
        if (!meter.isVoltmeter() || meter.held || meter.value == value || !(meter.used() || meter.setAside)) {
            return;
        }
        double noise = meter.noise / (meter.sigma * meter.sigma);
        double now = meter.normalisedResidual * Math.sqrt(noise / Math.max(1e-9, meter.redundancy));
        // The variance of the reading less what the others expect of it is its own noise plus their doubt.
        double expected = share + noise * (1 / Math.max(1e-9, meter.redundancy) - 1);
        if (!Double.isNaN(residual) && meter.normalisedResidual != 0) {
            double own = share / expected;
            double surprise = Math.min(Tuning.Rates.WILDEST, (now - residual) * (now - residual) / (2 * expected));
            information = Math.min(Tuning.Rates.SCATTER.most(), information + own * own / 2);
            double move = Math.max(
                    -Tuning.Rates.LARGEST_MOVE,
                    Math.min(Tuning.Rates.LARGEST_MOVE, own * (surprise - 1) / 2 / information));
            share = Math.max(Meters.LEAST_SCATTER, Math.min(1, share * (2 + move) / (2 - move)));
        }
        value = meter.value;
        residual = meter.normalisedResidual == 0 ? Double.NaN : now;
    }

    /** Takes up what has been learnt, on the safe side. */
    void adopt() {
        double safe = share * (1 + Meters.SCATTER_SIGMAS / Math.sqrt(information));
        believed = safe < Meters.CLEARLY_QUIET ? safe : 1;
    }

    double[] toArray() {
        return new double[] {believed, sigma, share, information, value, residual, reportedSigma};
    }

    void restore(double[] saved, int at) {
        believed = saved[at];
        sigma = saved[at + 1];
        share = saved[at + 2];
        information = saved[at + 3];
        value = saved[at + 4];
        residual = saved[at + 5];
        reportedSigma = saved[at + 6];
    }
}

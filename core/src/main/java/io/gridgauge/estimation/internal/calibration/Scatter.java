package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Meters;

/**
 * How much of a voltmeter's class is noise. The rest may be a steady offset, which no averaging removes. The noise shows
 * in the differences between one residual and the next, from which the offset cancels.
 */
final class Scatter {
    static final int FIELDS = 6;

    /** The meter's stated sigma, per unit. */
    double sigma;

    /** The sigma of its offset, in stated sigmas, while that is reported as a finding; else NaN. */
    double reportedSigma = Double.NaN;

    /** The share of the stated variance that is noise, and the Fisher information on its logarithm. */
    private double share = 1;

    private double information = Tuning.Rates.SCATTER.start();

    /** The last reading, and its distance in stated sigmas from what the others expected. */
    private double value = Double.NaN;

    private double residual = Double.NaN;

    /** One unit of the offset. For a voltmeter it is fixed, as a sigma that follows the reading carries its noise. */
    double unit(Meter meter) {
        return meter.isVoltmeter() && sigma > 0 ? sigma : meter.sigma;
    }

    void observe(Meter meter) {
        sigma = meter.isVoltmeter() && Math.abs(sigma - meter.sigma) < sigma / 4 ? sigma : meter.sigma;
        if (!meter.isVoltmeter() || meter.derived || meter.value == value || !meter.used()) {
            return;
        }
        double now = meter.normalisedResidual == 0 ? Double.NaN : meter.discrepancy() / meter.sigma;
        if (!Double.isNaN(residual + now)) {
            // The others' doubt adds to the differences too. If they scatter as little as this one, it is smaller
            // alike.
            double surprise = (now - residual) * (now - residual) * meter.redundancy / (2 * share);
            double weight = meter.redundancy * meter.redundancy / 2;
            information = Math.min(Tuning.Rates.SCATTER.most(), information + weight);
            double move = Math.min(
                    Tuning.Rates.LARGEST_MOVE, weight * (Math.min(Tuning.Rates.WILDEST, surprise) - 1) / information);
            share = Math.max(Meters.LEAST_SCATTER, Math.min(1, share * (2 + move) / (2 - move)));
        }
        value = meter.value;
        residual = now;
    }

    /** The share of the stated variance that may be a steady offset. */
    double steadyShare() {
        return share * (1 + Meters.SCATTER_SIGMAS / Math.sqrt(information)) < Meters.CLEARLY_QUIET ? 1 - share : 0;
    }

    double[] toArray() {
        return new double[] {sigma, reportedSigma, share, information, value, residual};
    }

    void restore(double[] saved, int at) {
        sigma = saved[at];
        reportedSigma = saved[at + 1];
        share = saved[at + 2];
        information = saved[at + 3];
        value = saved[at + 4];
        residual = saved[at + 5];
    }
}

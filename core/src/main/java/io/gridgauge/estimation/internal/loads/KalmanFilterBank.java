package io.gridgauge.estimation.internal.loads;

import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tuning.Tuning.Banks;
import java.util.Arrays;
import java.util.List;

/**
 * Follows one quantity without being told how fast it moves: a bank of scalar Kalman filters, each assuming another
 * speed, mixed by how well each has foretold the recent past.
 */
final class KalmanFilterBank {
    /**
     * How a filter expects the quantity to move.
     *
     * @param followsUsual whether it rises and falls as it usually does at this time of day
     * @param persistence the share of its distance from the usual value that lasts for a step
     */
    record Motion(boolean followsUsual, double persistence) {
        static final Motion WANDERS = new Motion(false, 1);
    }

    /** The forecast for the current step. */
    double mean;

    double variance;

    private final List<Motion> motions;
    private final double widest;
    private final double[] stepVariances = new double[Banks.SPEEDS];
    private final double[] means;
    private final double[] variances;
    private final double[] surprises;

    /** The fading average of the estimates, and its weight. */
    private final double[] average = new double[2];

    /** The {@code fastest} filter expects that sigma in each step; the slowest expects no movement at all. */
    KalmanFilterBank(double start, double startSigma, double fastest, List<Motion> motions) {
        this.motions = motions;
        widest = startSigma * startSigma;
        stepVariances[0] = fastest * fastest;
        for (int speed = 1; speed < Banks.SPEEDS; speed++) {
            stepVariances[speed] = stepVariances[speed - 1] / (Banks.SPEED_RATIO * Banks.SPEED_RATIO);
        }
        means = new double[Banks.SPEEDS * motions.size()];
        variances = new double[means.length];
        surprises = new double[means.length];
        average[0] = start;
        Arrays.fill(means, start);
        Arrays.fill(variances, widest);
    }

    /** Forecasts so many steps on, for a quantity whose usual value is just its average. */
    void predictAroundAverage(long steps) {
        predict(steps, average[0], average[0]);
    }

    /** Forecasts so many steps on, given the usual values at the last step and at the new one. */
    void predict(long steps, double usualBefore, double usual) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < means.length; i++) {
            Motion motion = motions.get(i / Banks.SPEEDS);
            double kept = steps == 1 ? motion.persistence : StrictMath.pow(motion.persistence, (double) steps);
            if (motion.followsUsual) {
                means[i] = usual + kept * (means[i] - usualBefore);
            }
            variances[i] = Math.min(widest, kept * kept * variances[i] + steps * stepVariances[i % Banks.SPEEDS]);
            least = Math.min(least, surprises[i]);
        }
        double total = 0, first = 0, second = 0;
        for (int i = 0; i < means.length; i++) {
            double weight = StrictMath.exp((least - surprises[i]) / 2);
            total += weight;
            first += weight * means[i];
            second += weight * (variances[i] + means[i] * means[i]);
        }
        mean = first / total;
        variance = Math.max(stepVariances[Banks.SPEEDS - 1], second / total - mean * mean);
    }

    /**
     * Learns from a fit that shifted the forecast.
     *
     * @param before the variance that the fit started from, which is above the forecast's if it allowed for a jump
     * @param after the variance that it ended with
     */
    void learn(double shift, double before, double after) {
        if (!(after > 0 && after < before * (1 - 1e-9))) {
            return;
        }
        average[1] = Banks.KEPT_PER_STEP * average[1] + 1;
        average[0] += (mean + shift - average[0]) / average[1];
        double noise = after * before / (before - after);
        double observed = mean + shift * before / (before - after);
        for (int i = 0; i < means.length; i++) {
            double miss = observed - means[i];
            double expected = variances[i] + noise;
            double surprise = Math.min(Banks.WORST_SURPRISE, miss * miss / expected) + StrictMath.log(expected / noise);
            surprises[i] = Banks.KEPT_PER_STEP * surprises[i] + surprise;
            double widened = variances[i] + (before - variance);
            means[i] += miss * widened / (widened + noise);
            variances[i] = widened * noise / (widened + noise);
        }
    }

    double average() {
        return average[0];
    }

    /** The variance when nothing recent is known. */
    double widest() {
        return widest;
    }

    /** Changes the quantity's unit by a factor close to 1. */
    void scale(double by) {
        Arrays.setAll(means, i -> means[i] * by);
        average[0] *= by;
    }

    double[] toArray() {
        return Packing.join(means, variances, surprises, average);
    }

    void restore(double[] saved) {
        Packing.split(saved, means, variances, surprises, average);
    }
}

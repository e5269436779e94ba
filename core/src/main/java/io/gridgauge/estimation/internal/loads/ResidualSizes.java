package io.gridgauge.estimation.internal.loads;

import static io.gridgauge.estimation.internal.loads.Residuals.KINDS;

import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tuning.Tuning;
import java.util.Arrays;

/** The variances of each customer's own {@link Residuals}, which are learnt as multiples of the feeder's. */
final class ResidualSizes {
    private static final double LARGEST_MULTIPLE = 1e4;

    private final Residuals residuals;

    /** By customer, and within that by kind. */
    private final FisherScoring multiples;

    ResidualSizes(int customers, Residuals residuals) {
        this.residuals = residuals;
        double[] ones = new double[KINDS * customers];
        Arrays.fill(ones, 1);
        multiples = new FisherScoring(ones, Tuning.Rates.OWN_SIZE);
    }

    double multiple(int customer, int kind) {
        return multiples.value[KINDS * customer + kind];
    }

    /** The variance at which a customer's residual settles when nothing is read. */
    double settledVariance(int customer, int kind) {
        return multiple(customer, kind) * residuals.settledVariance(kind);
    }

    /** Moves a multiple, given the score and information in its logarithm. */
    void learn(int customer, int kind, double score, double information) {
        multiples.add(KINDS * customer + kind, score, information);
        multiples.scale(KINDS * customer + kind, 1 / LARGEST_MULTIPLE, LARGEST_MULTIPLE);
    }

    /**
     * Draws the mean of the known customers' multiples towards 1, and leaves their variances as they are. The feeder's
     * variance, which unknown customers have, is then that of an average customer and not of a median one.
     */
    void centre() {
        double[] value = multiples.value;
        for (int kind = 0; kind < KINDS; kind++) {
            double sum = 1, weight = 1;
            for (int k = kind; k < value.length; k += KINDS) {
                sum += known(k) * value[k];
                weight += known(k);
            }
            double by = 1 + Tuning.Loads.CENTRING * (sum - weight) / Math.max(sum, weight);
            residuals.innovation.value[kind] *= by;
            for (int k = kind; k < value.length; k += KINDS) {
                value[k] /= 1 + known(k) * (by - 1);
            }
        }
    }

    /** How well a multiple is known, from 0 to 1. */
    private double known(int k) {
        Tuning.Rate rate = Tuning.Rates.OWN_SIZE;
        return (multiples.information[k] - rate.start()) / (rate.most() - rate.start());
    }

    double[] toArray(int customer) {
        int first = KINDS * customer;
        return Packing.join(
                Arrays.copyOfRange(multiples.value, first, first + KINDS),
                Arrays.copyOfRange(multiples.information, first, first + KINDS));
    }

    void restore(int customer, double[] saved) {
        System.arraycopy(saved, 0, multiples.value, KINDS * customer, KINDS);
        System.arraycopy(saved, KINDS, multiples.information, KINDS * customer, KINDS);
    }
}

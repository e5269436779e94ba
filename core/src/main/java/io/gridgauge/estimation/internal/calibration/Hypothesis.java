package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;

/**
 * A prior variance for each parameter, and what the evidence makes of it. A variance of 0 says that the file is right.
 *
 * <p>For the evidence (F, h) and the variances V, it keeps {@code S = (F⁻¹ + V)⁻¹} and {@code Q = S F⁻¹ h}. Changing one
 * variance is then an update of rank one, and its effect on the marginal likelihood is known beforehand.
 */
final class Hypothesis {
    final double[] variance;

    /** Twice the logarithm of the marginal likelihood, over that of a file and meters that are all right. */
    double gain;

    private final double[][] s;
    private final double[] q;

    Hypothesis(Evidence evidence) {
        this(new double[evidence.pull.length], evidence.information, evidence.pull);
    }

    private Hypothesis(double[] variance, double[][] s, double[] q) {
        this.variance = variance.clone();
        this.s = Arrays.stream(s).map(double[]::clone).toArray(double[][]::new);
        this.q = q.clone();
    }

    Hypothesis copy() {
        Hypothesis copy = new Hypothesis(variance, s, q);
        copy.gain = gain;
        return copy;
    }

    /** What giving one parameter this variance would add to the {@link #gain}. */
    double gainOf(int k, double newVariance) {
        double added = newVariance - variance[k];
        double spread = 1 + added * Math.max(0, s[k][k]);
        return spread > 0 ? added * q[k] * q[k] / spread - StrictMath.log(spread) : Double.NEGATIVE_INFINITY;
    }

    /** The posterior mean that a parameter would have with this variance. */
    double meanWith(int k, double newVariance) {
        return newVariance * q[k] / (1 + (newVariance - variance[k]) * Math.max(0, s[k][k]));
    }

    void set(int k, double newVariance) {
        double added = newVariance - variance[k];
        if (added != 0 && s[k][k] > 0) {
            gain += gainOf(k, newVariance);
            double[] column = new double[q.length];
            Arrays.setAll(column, l -> entry(k, l));
            double scale = added / (1 + added * column[k]);
            Vectors.add(q, -scale * q[k], column);
            for (int l = 0; l < q.length; l++) {
                Vectors.add(s[l], -scale * column[l], column);
            }
        }
        variance[k] = newVariance;
    }

    double mean(int k) {
        return variance[k] * q[k];
    }

    double covariance(int k, int l) {
        return (k == l ? variance[k] : 0) - variance[k] * entry(k, l) * variance[l];
    }

    private double entry(int k, int l) {
        return l <= k ? s[k][l] : s[l][k];
    }
}

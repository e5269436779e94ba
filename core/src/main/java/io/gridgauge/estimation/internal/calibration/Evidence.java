package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.fit.Sensitivity.Likelihood;
import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The log likelihood of the parameters θ over many steps, as the quadratic {@code pullᵀθ − ½ θᵀ information θ}. It
 * holds no prior, so that any hypothesis of what is wrong can be tried on it afterwards.
 */
final class Evidence {
    double[] pull = {};

    /** The lower triangle: row k has k + 1 entries. */
    double[][] information = {};

    /** The same over the last few samples, for each parameter by itself. */
    private double[] recentPull = {};

    private double[] recentInformation = {};

    /** Makes room for further parameters, of which nothing is known. */
    void grow(int size) {
        int before = pull.length;
        if (size > before) {
            pull = Arrays.copyOf(pull, size);
            recentPull = Arrays.copyOf(recentPull, size);
            recentInformation = Arrays.copyOf(recentInformation, size);
            information = Arrays.copyOf(information, size);
            for (int k = before; k < size; k++) {
                information[k] = new double[k + 1];
            }
        }
    }

    /**
     * Adds one step's likelihood.
     *
     * @param applied the values that its fit used
     * @param kept the share of the earlier evidence that stays
     */
    void add(Likelihood step, double[] applied, double kept, double weight) {
        for (int k = 0; k < pull.length; k++) {
            pull[k] = kept * pull[k] + weight * step.score()[k];
        }
        for (int k = 0; k < pull.length; k++) {
            double[] row = step.information()[k];
            for (int l = 0; l <= k; l++) {
                information[k][l] = kept * information[k][l] + weight * row[l];
                pull[k] += weight * row[l] * applied[l];
                pull[l] += l < k ? weight * row[l] * applied[k] : 0;
            }
        }
    }

    /** Notes one step for {@link #change}. */
    void watch(Likelihood step, double[] applied) {
        for (int k = 0; k < pull.length; k++) {
            double own = step.information()[k][k];
            double kept = own > 0 ? Tuning.Calibration.RECENT_KEPT : 1;
            recentPull[k] = kept * recentPull[k] + step.score()[k] + own * applied[k];
            recentInformation[k] = kept * recentInformation[k] + own;
        }
    }

    /**
     * The squared normalised distance of the last few samples from a parameter's value, or that of the newest alone.
     *
     * @param plausible the variance of the changes that the parameter can make
     */
    double change(int k, double value, Likelihood newest, double plausible) {
        double recent = recentPull[k] - recentInformation[k] * value, own = newest.score()[k];
        return Math.max(
                recent * recent / (recentInformation[k] + 1 / plausible),
                Tuning.Calibration.NEWEST_SHARE * own * own / (newest.information()[k][k] + 1 / plausible));
    }

    /** The square of that change, generously. */
    double jump(int k, double value, Likelihood newest, double plausible) {
        double recent = (recentPull[k] - recentInformation[k] * value) / (recentInformation[k] + 1 / plausible);
        double own = newest.score()[k] / (newest.information()[k][k] + 1 / plausible);
        return recent * recent + own * own;
    }

    /** Allows that a parameter has since moved, with this variance. What the past says of the others stays. */
    void loosen(int k, double variance) {
        marginalise(pull, information, k, variance);
        recentPull[k] = 0;
        recentInformation[k] = 0;
    }

    /** Adds an unknown of this variance to parameter k of a quadratic log likelihood, and integrates it out. */
    static void marginalise(double[] pull, double[][] information, int k, double variance) {
        double[] column = new double[pull.length];
        Arrays.setAll(column, l -> l <= k ? information[k][l] : information[l][k]);
        double scale = column[k] > 0 ? 1 / (column[k] + 1 / variance) : 0;
        Vectors.add(pull, -scale * pull[k], column);
        for (int l = 0; l < pull.length; l++) {
            Vectors.add(information[l], -scale * column[l], column);
        }
    }

    /** Keeps only a share of all but the recent samples. */
    void fade(double kept) {
        Stream.concat(Stream.of(pull), Arrays.stream(information))
                .forEach(row -> Arrays.setAll(row, k -> kept * row[k]));
    }

    void clear() {
        Stream.concat(Stream.of(pull, recentPull, recentInformation), Arrays.stream(information))
                .forEach(row -> Arrays.fill(row, 0));
    }

    Evidence copy() {
        Evidence copy = new Evidence();
        copy.pull = pull.clone();
        copy.information = Arrays.stream(information).map(double[]::clone).toArray(double[][]::new);
        return copy;
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putDoubles("pull", Packing.join(pull, recentPull, recentInformation));
        checkpoint.putDoubles("information", Packing.join(information));
    }

    void restore(Checkpoint checkpoint, int size) {
        grow(size);
        Packing.split(checkpoint.getDoubles("pull"), pull, recentPull, recentInformation);
        Packing.split(checkpoint.getDoubles("information"), information);
    }
}

package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.fit.Sensitivity.Likelihood;
import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.readings.Checkpoint;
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

    /** The squared normalised distance of the last few samples from a parameter's value, or that of the newest alone. */
    double change(int k, double value, Likelihood newest) {
        double score = recentPull[k] - recentInformation[k] * value, own = newest.information()[k][k];
        return Math.max(
                recentInformation[k] > 0 ? score * score / recentInformation[k] : 0,
                own > 0 ? Tuning.Calibration.NEWEST_SHARE * newest.score()[k] * newest.score()[k] / own : 0);
    }

    /** Lets one parameter take any value from now on. What the past says of the others stays, as far as it can. */
    void forget(int k) {
        double[] column = new double[pull.length];
        Arrays.setAll(column, l -> l <= k ? information[k][l] : information[l][k]);
        double pulled = pull[k];
        for (int l = 0; l < pull.length && column[k] > 0; l++) {
            pull[l] = l == k ? 0 : pull[l] - column[l] * pulled / column[k];
            for (int m = 0; m <= l; m++) {
                information[l][m] = l == k || m == k ? 0 : information[l][m] - column[l] * column[m] / column[k];
            }
        }
        recentPull[k] = 0;
        recentInformation[k] = 0;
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

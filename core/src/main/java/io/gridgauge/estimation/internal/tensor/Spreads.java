package io.gridgauge.estimation.internal.tensor;

import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tuning.Tuning.Tensor;

/**
 * The unit of each entry of the tensor: the root mean square of what the levels left over of its recent readings.
 *
 * <p>The customer's own residual stands in only until there are some. It lacks what the customer shares with others, and it grows
 * when a pattern is wrong about the customer, which would scale that pattern up without limit.
 */
final class Spreads {
    private final double[] squares;
    private final double[] counts;

    Spreads(int entries) {
        squares = new double[entries];
        counts = new double[entries];
    }

    /** @param residual the sigma of the customer's own residual, which is zero for a series that has no place in the tensor */
    double of(int entry, double residual) {
        return residual == 0 || counts[entry] < Tensor.FEWEST_READINGS
                ? residual
                : Math.sqrt(squares[entry] / counts[entry]);
    }

    /** The reading's own variance counts too, so that a spread is never zero. */
    void add(int entry, double leftOver, double variance) {
        squares[entry] = Tensor.SPREAD_KEPT * squares[entry] + leftOver * leftOver + variance;
        counts[entry] = Tensor.SPREAD_KEPT * counts[entry] + 1;
    }

    double[] toArray() {
        return Packing.join(squares, counts);
    }

    void restore(double[] saved) {
        Packing.split(saved, squares, counts);
    }
}

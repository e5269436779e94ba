package io.gridgauge.estimation.internal.calibrated;

/**
 * The unit of each entry of the tensor: the root mean square of what the levels left over of its recent readings.
 *
 * <p>The bus's own residual stands in only until there are some. It lacks what the bus shares with others, and it grows
 * when a pattern is wrong about the bus, which would scale that pattern up without limit.
 */
final class Spreads {
    private static final double KEPT_PER_READING = 0.98;
    private static final double FEWEST_READINGS = 8;

    private final double[] squares;
    private final double[] counts;

    Spreads(int entries) {
        squares = new double[entries];
        counts = new double[entries];
    }

    /** @param residual the sigma of the bus's own residual, which is zero for a series that has no place in the tensor */
    double of(int entry, double residual) {
        return residual == 0 || counts[entry] < FEWEST_READINGS ? residual : Math.sqrt(squares[entry] / counts[entry]);
    }

    /** The reading's own variance counts too, so that a spread is never zero. */
    void add(int entry, double leftOver, double variance) {
        squares[entry] = KEPT_PER_READING * squares[entry] + leftOver * leftOver + variance;
        counts[entry] = KEPT_PER_READING * counts[entry] + 1;
    }

    double[] toArray() {
        return Packing.join(squares, counts);
    }

    void restore(double[] saved) {
        Packing.split(saved, squares, counts);
    }
}

package io.gridgauge.solver.internal.atoms;

import io.gridgauge.solver.Shape;
import java.util.Arrays;
import java.util.List;

/**
 * Scratch tensors, and the two products between a tensor and all the atoms that dominate a solve.
 *
 * <p>Both multiply a matrix of signs by a matrix of numbers. Four rows have only eight signed sums, up to an overall
 * sign, so those are tabulated and each output row picks one (the "four Russians" method).
 */
public final class SignProducts {
    private static final int GROUP = 4;
    private static final int SUMS = 8;
    private static final int BLOCK = GROUP * GROUP;

    /** Both products work through so many columns at a time, so that a large feeder's tables stay in the cache. */
    private static final int STRIP = 512;

    /** Holds the gradient during an oracle call, and otherwise whatever a term needs. */
    public final double[][] tensor;

    public final double[] slice;

    private final Shape shape;
    private final double[][] tables;
    private final double[] zero;
    private final double[][] blockRows = new double[BLOCK][];
    private final double[] blockScales = new double[BLOCK];
    private double[][] sums;

    /** The columns of the current strip. */
    private int from;

    private int to;

    public SignProducts(Shape shape) {
        this.shape = shape;
        tensor = new double[shape.times()][shape.sliceSize()];
        sums = new double[shape.times()][shape.sliceSize()];
        tables = new double[GROUP * SUMS][shape.sliceSize()];
        slice = new double[shape.sliceSize()];
        zero = new double[shape.sliceSize()];
    }

    /** The tensor Σ scale · weights[k] · atoms[k], valid until the next call on this workspace. */
    public double[][] expand(List<Atom> atoms, double[] weights, double scale) {
        for (from = 0; from < zero.length; from += STRIP) {
            beginStrip(shape.times());
            for (int first = 0; first < atoms.size(); first += BLOCK) {
                int count = Math.min(BLOCK, atoms.size() - first);
                for (int r = 0; r < count; r++) {
                    blockRows[r] = atoms.get(first + r).pattern();
                    blockScales[r] = scale * weights[first + r];
                }
                tabulate(count);
                for (int t = 0; t < shape.times(); t++) {
                    addTabulated(sums[t], signsAt(t, atoms, first, count));
                }
            }
        }
        return sums;
    }

    private static int signsAt(int time, List<Atom> atoms, int first, int count) {
        int signs = 0;
        for (int r = 0; r < count; r++) {
            signs |= Signs.bit(atoms.get(first + r).timeBits, time) << r;
        }
        return signs;
    }

    /** Sets out[k] to the inner product of atom k with the tensor whose slice t is scales[t] · {@link #tensor}[t]. */
    public void contract(double[] scales, List<Atom> atoms, double[] out) {
        for (from = 0; from < zero.length; from += STRIP) {
            beginStrip(atoms.size());
            for (int first = 0; first < shape.times(); first += BLOCK) {
                int count = Math.min(BLOCK, shape.times() - first);
                System.arraycopy(tensor, first, blockRows, 0, count);
                System.arraycopy(scales, first, blockScales, 0, count);
                tabulate(count);
                for (int k = 0; k < atoms.size(); k++) {
                    addTabulated(sums[k], (int) (atoms.get(k).timeBits[first >>> 6] >>> first));
                }
            }
        }
        for (int k = 0; k < atoms.size(); k++) {
            out[k] = Vectors.dot(sums[k], atoms.get(k).pattern());
        }
    }

    public void clearTensor() {
        for (double[] row : tensor) {
            System.arraycopy(zero, 0, row, 0, zero.length);
        }
    }

    /** Clears the strip that starts at {@link #from} in so many rows of the sums. */
    private void beginStrip(int count) {
        to = Math.min(from + STRIP, zero.length);
        if (sums.length < count) {
            int old = sums.length;
            sums = Arrays.copyOf(sums, count);
            for (int r = old; r < count; r++) {
                sums[r] = new double[zero.length];
            }
        }
        for (int r = 0; r < count; r++) {
            clear(sums[r]);
        }
    }

    private void clear(double[] row) {
        System.arraycopy(zero, 0, row, from, to - from);
    }

    /** For each four rows of the block, their eight signed sums in which the fourth is positive. */
    private void tabulate(int count) {
        Arrays.fill(blockRows, count, BLOCK, zero);
        Arrays.fill(blockScales, count, BLOCK, 0);
        for (int r = 0; r < BLOCK; r += GROUP) {
            for (int signs = 0; signs < SUMS; signs++) {
                double[] sum = tables[r / GROUP * SUMS + signs];
                clear(sum);
                if (r < count) {
                    Vectors.add4(
                            sum,
                            from,
                            to,
                            sign(signs, 0) * blockScales[r],
                            blockRows[r],
                            sign(signs, 1) * blockScales[r + 1],
                            blockRows[r + 1],
                            sign(signs, 2) * blockScales[r + 2],
                            blockRows[r + 2],
                            blockScales[r + 3],
                            blockRows[r + 3]);
                }
            }
        }
    }

    /** Adds the block's rows, with the signs in the low sixteen bits. */
    private void addTabulated(double[] out, int signs) {
        Vectors.add4(
                out,
                from,
                to,
                sign(signs, 3),
                table(0, signs),
                sign(signs, 7),
                table(1, signs >>> 4),
                sign(signs, 11),
                table(2, signs >>> 8),
                sign(signs, 15),
                table(3, signs >>> 12));
    }

    private double[] table(int group, int signs) {
        int negated = -(signs >>> 3 & 1);
        return tables[group * SUMS + ((signs ^ negated) & (SUMS - 1))];
    }

    private static double sign(int signs, int position) {
        return 1 - 2 * (signs >>> position & 1);
    }
}

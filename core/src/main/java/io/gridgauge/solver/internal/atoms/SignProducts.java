package io.gridgauge.solver.internal.atoms;

import io.gridgauge.solver.Shape;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

    private final double[][] blockRows = new double[BLOCK][];
    private final double[] blockScales = new double[BLOCK];
    private Shape shape = new Shape(1, 1, 1);
    private double[][] tensor = {};
    private double[][] tables = {};
    private double[][] sums = {};
    private double[] zero = {};
    /** Unpacked patterns, and the atom that each is of. */
    private double[][] patterns = {};

    private @Nullable Atom[] unpacked = {};
    /** The columns of the current strip. */
    private int from;

    private int to;
    /** How many of the block's groups have rows. */
    private int groups;

    /** Makes room for a tensor of this shape. Rows may be longer than its slices. */
    public void prepare(Shape next) {
        shape = next;
        tensor = Vectors.atLeast(tensor, shape.times(), shape.sliceSize());
        tables = Vectors.atLeast(tables, GROUP * SUMS, shape.sliceSize());
        zero = Vectors.atLeast(zero, shape.sliceSize());
    }

    /** Holds the gradient during an oracle call, and otherwise whatever a term needs. */
    public double[][] tensor() {
        return tensor;
    }

    /** Atom k's pattern as numbers, valid until another atom is asked for in that place. */
    public double[] pattern(List<Atom> atoms, int k) {
        if (k >= unpacked.length) {
            unpacked = Arrays.copyOf(unpacked, 2 * k + 1);
            patterns = Vectors.atLeast(patterns, unpacked.length, 0);
        }
        Atom atom = atoms.get(k);
        if (!atom.equals(unpacked[k])) {
            unpacked[k] = atom;
            patterns[k] = Vectors.atLeast(patterns[k], shape.sliceSize());
            Signs.unpack(atom.patternBits(), patterns[k], shape.sliceSize());
        }
        return patterns[k];
    }

    /** The tensor Σ scale · weights[k] · atoms[k], valid until the next call on this object. */
    public double[][] expand(List<Atom> atoms, double[] weights, double scale) {
        for (from = 0; from < shape.sliceSize(); from += STRIP) {
            beginStrip(shape.times());
            for (int first = 0; first < atoms.size(); first += BLOCK) {
                int count = Math.min(BLOCK, atoms.size() - first);
                for (int r = 0; r < count; r++) {
                    blockRows[r] = pattern(atoms, first + r);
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
            signs |= Signs.bit(atoms.get(first + r).timeBits(), time) << r;
        }
        return signs;
    }

    /** Sets out[k] to the inner product of atom k with the tensor whose slice t is that of {@link #tensor}, with the sign of {@code times}[t]. */
    public void contract(long[] times, List<Atom> atoms, double[] out) {
        for (from = 0; from < shape.sliceSize(); from += STRIP) {
            beginStrip(atoms.size());
            for (int first = 0; first < shape.times(); first += BLOCK) {
                int count = Math.min(BLOCK, shape.times() - first);
                System.arraycopy(tensor, first, blockRows, 0, count);
                for (int r = 0; r < count; r++) {
                    blockScales[r] = Signs.get(times, first + r);
                }
                tabulate(count);
                for (int k = 0; k < atoms.size(); k++) {
                    addTabulated(sums[k], (int) (atoms.get(k).timeBits()[first >>> 6] >>> first));
                }
            }
        }
        for (int k = 0; k < atoms.size(); k++) {
            out[k] = Vectors.dot(sums[k], pattern(atoms, k), shape.sliceSize());
        }
    }

    public void clearTensor() {
        for (int t = 0; t < shape.times(); t++) {
            System.arraycopy(zero, 0, tensor[t], 0, shape.sliceSize());
        }
    }

    /** Clears the strip that starts at {@link #from} in so many rows of the sums. */
    private void beginStrip(int count) {
        to = Math.min(from + STRIP, shape.sliceSize());
        sums = Vectors.atLeast(sums, count, shape.sliceSize());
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
        for (int r = 0; r < count; r += GROUP) {
            for (int signs = 0; signs < SUMS; signs++) {
                tabulate(r, signs, tables[r / GROUP * SUMS + signs]);
            }
        }
        groups = (count + GROUP - 1) / GROUP;
    }

    private void tabulate(int first, int signs, double[] sum) {
        double a = sign(signs, 0) * blockScales[first];
        double b = sign(signs, 1) * blockScales[first + 1];
        double c = sign(signs, 2) * blockScales[first + 2];
        double d = blockScales[first + 3];
        double[] w = blockRows[first];
        double[] x = blockRows[first + 1];
        double[] y = blockRows[first + 2];
        double[] z = blockRows[first + 3];
        for (int i = from, end = to; i < end; i++) {
            sum[i] = (a * w[i] + b * x[i]) + (c * y[i] + d * z[i]);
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
        return group >= groups ? zero : tables[group * SUMS + ((signs ^ negated) & (SUMS - 1))];
    }

    private static double sign(int signs, int position) {
        return 1 - 2 * (signs >>> position & 1);
    }
}

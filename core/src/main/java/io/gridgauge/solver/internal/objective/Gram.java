package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.internal.atoms.Vectors;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * A quadratic ½zᵀGz − pᵀz in the coefficients z of the active atoms: their Gram matrix G and their pulls p. Only the lower
 * triangle is held, so row k has k + 1 entries.
 */
public final class Gram {
    private double[][] rows = {};
    private double[] pull = {};
    private int size;

    public int size() {
        return size;
    }

    /** The entries of row k up to the diagonal, to read or to change. */
    public double[] row(int k) {
        return rows[k];
    }

    /** To read or to change; it may be longer than {@link #size}. */
    public double[] pull() {
        return pull;
    }

    /** Keeps the entries that remain; new ones are undefined. */
    void resize(int newSize) {
        int old = rows.length;
        if (newSize > old) {
            rows = Arrays.copyOf(rows, newSize);
            pull = Arrays.copyOf(pull, newSize);
            for (int k = old; k < newSize; k++) {
                rows[k] = new double[k + 1];
            }
        }
        size = newSize;
    }

    /** Becomes the zero quadratic of the given size. */
    public void clear(int newSize) {
        resize(newSize);
        for (int k = 0; k < size; k++) {
            Arrays.fill(rows[k], 0);
        }
        Arrays.fill(pull, 0, size, 0);
    }

    /** Sets the whole of row and column k. */
    void set(int k, double[] wholeRow, double itsPull) {
        System.arraycopy(wholeRow, 0, rows[k], 0, k + 1);
        for (int l = k + 1; l < size; l++) {
            rows[l][k] = wholeRow[l];
        }
        pull[k] = itsPull;
    }

    /** Removes atom k by moving the last atom into its place. */
    void remove(int k) {
        int last = --size;
        rows[last][k] = rows[last][last];
        set(k, rows[last], pull[last]);
    }

    void add(double matrixScale, double pullScale, Gram other) {
        for (int k = 0; k < size; k++) {
            Vectors.add(rows[k], matrixScale, other.rows[k]);
        }
        Vectors.add(pull, pullScale, other.pull, size);
    }

    /** Adds {@code scale} times a quadratic in the atoms' patterns, for a slice in which they have the given signs. */
    void addSlice(double scale, double[] signs, Gram slice) {
        for (int k = 0; k < size; k++) {
            double factor = scale * signs[k];
            double[] row = rows[k];
            double[] added = slice.rows[k];
            for (int l = 0; l < row.length; l++) {
                row[l] += factor * signs[l] * added[l];
            }
            pull[k] += factor * slice.pull[k];
        }
    }

    /** out = G z. Each entry is summed in the order of {@link SymmetricMatrix#multiply}, and so has the same bits. */
    void multiply(double[] z, double[] out) {
        int inFours = size - size % 4;
        for (int k = 0; k < size; k++) {
            double sum = 0;
            for (int l = 0; l < Math.min(k, inFours); l += 4) {
                sum += (z[l] * get(k, l) + z[l + 1] * get(k, l + 1))
                        + (z[l + 2] * get(k, l + 2) + z[l + 3] * get(k, l + 3));
            }
            out[k] = sum;
        }
        for (int l = 0; l < inFours; l += 4) {
            Vectors.add4(
                    out, 0, l + 1, z[l], rows[l], z[l + 1], rows[l + 1], z[l + 2], rows[l + 2], z[l + 3], rows[l + 3]);
        }
        for (int l = inFours; l < size; l++) {
            for (int k = 0; k < size; k++) {
                out[k] += z[l] * get(k, l);
            }
        }
    }

    private double get(int k, int l) {
        return l <= k ? rows[k][l] : rows[l][k];
    }

    double trace() {
        double sum = 0;
        for (int k = 0; k < size; k++) {
            sum += rows[k][k];
        }
        return sum;
    }

    /** How many numbers {@link #save} writes. */
    public int savedLength() {
        return size * (size + 3) / 2;
    }

    public void save(DoubleBuffer out) {
        for (int k = 0; k < size; k++) {
            out.put(rows[k]);
        }
        out.put(pull, 0, size);
    }

    public void restore(int newSize, DoubleBuffer in) {
        resize(newSize);
        for (int k = 0; k < size; k++) {
            in.get(rows[k]);
        }
        in.get(pull, 0, size);
    }
}

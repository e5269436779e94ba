package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;

/** A {@link Gram} matrix with both of its triangles, for the loops that run along whole rows. */
public final class SymmetricMatrix {
    /** So many rows are mirrored together, which keeps a large matrix's columns in the cache. */
    private static final int BAND = 32;

    private double[][] rows = {};
    private int size;

    /** Row k, which may be longer than the matrix is wide. */
    public double[] row(int k) {
        return rows[k];
    }

    public void copy(Gram gram) {
        resize(gram.size());
        for (int first = 0; first < size; first += BAND) {
            int end = Math.min(size, first + BAND);
            for (int k = first; k < end; k++) {
                System.arraycopy(gram.row(k), 0, rows[k], 0, k + 1);
            }
            for (int l = 0; l < end; l++) {
                double[] row = rows[l];
                for (int k = Math.max(first, l + 1); k < end; k++) {
                    row[k] = rows[k][l];
                }
            }
        }
    }

    /** out = G z. */
    public void multiply(double[] z, double[] out) {
        Arrays.fill(out, 0, size, 0);
        Vectors.addRows(out, size, z, rows, size);
    }

    /** Keeps the entries that remain; new ones are undefined. */
    void resize(int newSize) {
        if (newSize > rows.length) {
            int capacity = newSize + Math.max(8, newSize / 4);
            double[][] old = rows;
            rows = new double[capacity][];
            Arrays.setAll(rows, k -> k < size ? Arrays.copyOf(old[k], capacity) : new double[capacity]);
        }
        size = newSize;
    }

    /** Copies row k into column k. */
    void mirror(int k) {
        double[] row = rows[k];
        for (int l = 0; l < size; l++) {
            rows[l][k] = row[l];
        }
    }

    /** Removes row and column k by moving the last ones into their place. */
    void remove(int k) {
        int last = --size;
        double[] moved = rows[last];
        rows[last] = rows[k];
        rows[k] = moved;
        moved[k] = moved[last];
        if (k < last) {
            mirror(k);
        }
    }
}

package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.internal.atoms.Vectors;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/** A quadratic ½zᵀGz − pᵀz in the coefficients z of the active atoms: their Gram matrix G and their pulls p. */
public final class Gram {
    public double[][] rows = new double[0][];
    public double[] pull = new double[0];
    private int size;

    public int size() {
        return size;
    }

    /** Keeps the entries that remain; new ones are undefined. */
    void resize(int newSize) {
        if (newSize > rows.length) {
            int capacity = newSize + Math.max(8, newSize / 4);
            double[][] grown = new double[capacity][];
            for (int k = 0; k < capacity; k++) {
                grown[k] = k < size ? Arrays.copyOf(rows[k], capacity) : new double[capacity];
            }
            rows = grown;
            pull = Arrays.copyOf(pull, capacity);
        }
        size = newSize;
    }

    /** Becomes the zero quadratic of the given size. */
    public void clear(int newSize) {
        resize(newSize);
        for (int k = 0; k < size; k++) {
            Arrays.fill(rows[k], 0, size, 0);
        }
        Arrays.fill(pull, 0, size, 0);
    }

    /** Copies row k into column k. */
    void mirror(int k) {
        double[] row = rows[k];
        for (int l = 0; l < size; l++) {
            rows[l][k] = row[l];
        }
    }

    /** Removes atom k by moving the last atom into its place. */
    public void remove(int k) {
        int last = --size;
        double[] moved = rows[last];
        rows[last] = rows[k];
        rows[k] = moved;
        moved[k] = moved[last];
        pull[k] = pull[last];
        if (k < last) {
            mirror(k);
        }
    }

    /** out = G z. */
    public void multiply(double[] z, double[] out) {
        Arrays.fill(out, 0, size, 0);
        Vectors.addRows(out, size, z, rows, size);
    }

    public void add(double matrixScale, double pullScale, Gram other) {
        for (int k = 0; k < size; k++) {
            Vectors.add(rows[k], matrixScale, other.rows[k], size);
        }
        Vectors.add(pull, pullScale, other.pull, size);
    }

    /** Adds {@code scale} times a quadratic in the atoms' patterns, for a slice in which they have the given signs. */
    void addSlice(double scale, double[] signs, Gram slice) {
        for (int k = 0; k < size; k++) {
            double factor = scale * signs[k];
            double[] row = rows[k];
            double[] added = slice.rows[k];
            for (int l = 0; l < size; l++) {
                row[l] += factor * signs[l] * added[l];
            }
            pull[k] += factor * slice.pull[k];
        }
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
            out.put(rows[k], 0, k + 1);
        }
        out.put(pull, 0, size);
    }

    public void restore(int newSize, DoubleBuffer in) {
        resize(newSize);
        for (int k = 0; k < size; k++) {
            in.get(rows[k], 0, k + 1);
            for (int l = 0; l < k; l++) {
                rows[l][k] = rows[k][l];
            }
        }
        in.get(pull, 0, size);
    }
}

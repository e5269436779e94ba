package io.gridgauge.solver.internal.atoms;

import java.util.Arrays;

/** The inner loops. Each sums in a fixed order, so results do not depend on the processor or the JIT. */
public final class Vectors {
    private Vectors() {}

    /** The JIT may not reorder a floating-point sum, so four sums run side by side to hide the adder's latency. */
    public static double dot(double[] x, double[] y, int length) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i < length - 3; i += 4) {
            s0 += x[i] * y[i];
            s1 += x[i + 1] * y[i + 1];
            s2 += x[i + 2] * y[i + 2];
            s3 += x[i + 3] * y[i + 3];
        }
        for (; i < length; i++) {
            s0 += x[i] * y[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Over the length of {@code x}. */
    public static double dot(double[] x, double[] y) {
        return dot(x, y, x.length);
    }

    /** out += scale · x over the first {@code length} entries. */
    public static void add(double[] out, double scale, double[] x, int length) {
        for (int i = 0; i < length; i++) {
            out[i] += scale * x[i];
        }
    }

    /** out += scale · x over the length of {@code out}. */
    public static void add(double[] out, double scale, double[] x) {
        add(out, scale, x, out.length);
    }

    /** out += a·w + b·x + c·y + d·z, which loads and stores {@code out} once for four rows. */
    public static void add4(
            double[] out,
            int from,
            int to,
            double a,
            double[] w,
            double b,
            double[] x,
            double c,
            double[] y,
            double d,
            double[] z) {
        for (int i = from; i < to; i++) {
            out[i] += (a * w[i] + b * x[i]) + (c * y[i] + d * z[i]);
        }
    }

    /** The array, or a new one if it is shorter than so many entries. The contents may be lost. */
    public static double[] atLeast(double[] array, int length) {
        return array.length >= length ? array : new double[length];
    }

    /** The matrix, or a larger one, so that its first rows have so many columns. The contents may be lost. */
    public static double[][] atLeast(double[][] matrix, int rows, int columns) {
        double[][] grown = matrix.length >= rows ? matrix : Arrays.copyOf(matrix, rows);
        for (int r = 0; r < rows; r++) {
            if (r >= matrix.length || grown[r].length < columns) {
                grown[r] = new double[columns];
            }
        }
        return grown;
    }

    /** out += Σ scales[r] · rows[r] over the first {@code count} rows and {@code length} entries. */
    public static void addRows(double[] out, int length, double[] scales, double[][] rows, int count) {
        int r = 0;
        for (; r < count - 3; r += 4) {
            add4(
                    out,
                    0,
                    length,
                    scales[r],
                    rows[r],
                    scales[r + 1],
                    rows[r + 1],
                    scales[r + 2],
                    rows[r + 2],
                    scales[r + 3],
                    rows[r + 3]);
        }
        for (; r < count; r++) {
            add(out, scales[r], rows[r], length);
        }
    }
}

package io.gridgauge.solver.internal.oracle;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;

/**
 * The exact oracle for a tensor with two short modes. It tries all the signs of those two in Gray-code order, and the
 * longest mode takes the signs of what is left. A factor's last sign stays positive, since the long mode can absorb it.
 */
public final class Enumeration extends Prover {
    private final int[] sizes;

    /** The modes, shortest first. */
    private final int[] order;

    public Enumeration(Shape shape) {
        sizes = sizes(shape);
        order = Stream.of(0, 1, 2)
                .sorted(Comparator.comparingInt(mode -> sizes[mode]))
                .mapToInt(mode -> mode)
                .toArray();
    }

    /** The work of one call: 2^(N+M−2)·T where time is the longest mode. */
    static double additions(Shape shape) {
        int[] sorted = sizes(shape);
        Arrays.sort(sorted);
        return Math.scalb((double) sorted[2], sorted[0] + sorted[1] - 2);
    }

    private static int[] sizes(Shape shape) {
        return new int[] {shape.times(), shape.quantities(), shape.sites()};
    }

    @Override
    Separation improve(double[][] direction, double target, Separation found) {
        double[][][] fibres = fibres(direction);
        double[][] best = new double[3][];
        double bestScore = -1;
        for (long outer = 0; outer < 1L << (fibres.length - 1); outer++) {
            double[] first = signs(outer, fibres.length);
            double[][] matrix = contract(fibres, first);
            double[] second = bestSigns(matrix);
            double[] third = new double[matrix[0].length];
            Vectors.addRows(third, third.length, second, matrix, matrix.length);
            double score = absoluteSum(third);
            if (!(score <= bestScore)) {
                bestScore = score;
                best[order[0]] = first;
                best[order[1]] = second;
                best[order[2]] = third;
            }
        }
        return found.merge(new Separation(
                Atom.ofSigns(new Shape(sizes[0], sizes[1], sizes[2]), best[0], best[1], best[2]),
                bestScore,
                bestScore));
    }

    /** The direction with its modes permuted, shortest first. */
    private double[][][] fibres(double[][] direction) {
        double[][][] fibres = new double[sizes[order[0]]][sizes[order[1]]][sizes[order[2]]];
        for (int t = 0; t < direction.length; t++) {
            for (int i = 0; i < direction[t].length; i++) {
                int[] at = {t, i / sizes[2], i % sizes[2]};
                fibres[at[order[0]]][at[order[1]]][at[order[2]]] = direction[t][i];
            }
        }
        return fibres;
    }

    private static double[][] contract(double[][][] fibres, double[] signs) {
        double[][] matrix = new double[fibres[0].length][fibres[0][0].length];
        for (int i = 0; i < fibres.length; i++) {
            for (int j = 0; j < matrix.length; j++) {
                Vectors.add(matrix[j], signs[i], fibres[i][j]);
            }
        }
        return matrix;
    }

    /** The signs of the rows whose signed sum has the largest 1-norm. */
    private static double[] bestSigns(double[][] rows) {
        double[] signs = signs(0, rows.length);
        double[] sum = new double[rows[0].length];
        Vectors.addRows(sum, sum.length, signs, rows, rows.length);
        double bestScore = absoluteSum(sum);
        long best = 0;
        for (long step = 1; step < 1L << (rows.length - 1); step++) {
            int row = Long.numberOfTrailingZeros(step);
            signs[row] = -signs[row];
            Vectors.add(sum, 2 * signs[row], rows[row]);
            double score = absoluteSum(sum);
            if (score > bestScore) {
                bestScore = score;
                best = step ^ step >>> 1;
            }
        }
        return signs(best, rows.length);
    }

    private static double[] signs(long bits, int length) {
        double[] signs = new double[length];
        Arrays.setAll(signs, i -> 1 - 2 * (bits >>> i & 1));
        return signs;
    }

    private static double absoluteSum(double[] values) {
        double even = 0;
        double odd = values.length % 2 == 0 ? 0 : Math.abs(values[values.length - 1]);
        for (int i = 0; i < values.length - 1; i += 2) {
            even += Math.abs(values[i]);
            odd += Math.abs(values[i + 1]);
        }
        return even + odd;
    }
}

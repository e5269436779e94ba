package io.gridgauge.solver.internal;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.activeset.LocalDescent;
import io.gridgauge.solver.internal.objective.DiagonalLoss;
import io.gridgauge.solver.internal.objective.SliceLoss;
import io.gridgauge.solver.internal.objective.SliceTerm;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Random problems, and slow, plain evaluations that share no code with the solver's caches. */
public final class Problems {
    private Problems() {}

    static Options options(LocalDescent descent, int maxAtoms) {
        return new Options(descent, 0.25, maxAtoms, 2, 7);
    }

    public static double[][] gaussian(int rows, int columns, Random random) {
        double[][] values = new double[rows][];
        for (int r = 0; r < rows; r++) {
            values[r] =
                    random.doubles(columns).map(unused -> random.nextGaussian()).toArray();
        }
        return values;
    }

    /** ½(x − centre)ᵀH(x − centre), with a third of H's diagonal zero. Every other H has a dense direction as well. */
    static SliceLoss lossAround(double[] centre, Random random) {
        int size = centre.length;
        double[] diagonal = random.doubles(size).map(d -> d < 0.33 ? 0 : 2 * d).toArray();
        double[] pull = new double[size];
        if (random.nextBoolean()) {
            float[] weights = new float[size];
            float[] pulls = new float[size];
            for (int i = 0; i < size; i++) {
                weights[i] = (float) diagonal[i];
                pulls[i] = (float) (diagonal[i] * centre[i]);
            }
            return new DiagonalLoss(weights, pulls);
        }
        double[] dense = gaussian(1, size, random)[0];
        SliceLoss loss = new SliceLoss() {
            @Override
            public void curvature(double[] x, double[] out) {
                double along = dot(dense, x) / size;
                IntStream.range(0, size).forEach(i -> out[i] = diagonal[i] * x[i] + along * dense[i]);
            }

            @Override
            public double[] pull(double[] spare) {
                return pull;
            }

            @Override
            public double constant() {
                return 0.5 * dot(pull, centre);
            }
        };
        loss.curvature(centre, pull);
        return loss;
    }

    /** A noisy slice of a smooth tensor of rank two. */
    public static SliceLoss wave(Shape shape, int step, Random random) {
        double[] centre = IntStream.range(0, shape.sliceSize())
                .mapToDouble(i -> Math.sin(0.2 * step) * Math.cos(i) + 0.3 + 0.05 * random.nextGaussian())
                .toArray();
        return lossAround(centre, random);
    }

    public static List<SliceLoss> losses(Shape shape, SliceTerm term) {
        return IntStream.range(0, shape.times()).mapToObj(term::loss).toList();
    }

    static double[][] iterate(Shape shape, Bcg solver) {
        double[][] x = new double[shape.times()][shape.sliceSize()];
        for (int t = 0; t < x.length; t++) {
            solver.slice(t, x[t]);
        }
        return x;
    }

    /** The slices' losses plus the weighted smoothness penalty. */
    public static double value(List<SliceLoss> losses, double smoothing, double[][] x) {
        double sum = 0;
        for (int t = 0; t < x.length; t++) {
            double[] bent = new double[x[t].length];
            SliceLoss loss = losses.get(t);
            loss.curvature(x[t], bent);
            sum += 0.5 * dot(bent, x[t]) - dot(loss.pull(new double[bent.length]), x[t]) + loss.constant();
            for (int i = 0; t > 0 && i < bent.length; i++) {
                sum += 0.5 * smoothing * Math.pow(x[t][i] - x[t - 1][i], 2);
            }
        }
        return sum;
    }

    /** The gradient by central differences, which are exact for a quadratic whatever the step. */
    public static double[][] centralDifferences(ToDoubleFunction<double[][]> function, double[][] x) {
        double[][] gradient = new double[x.length][x[0].length];
        for (int t = 0; t < x.length; t++) {
            for (int i = 0; i < x[t].length; i++) {
                double centre = x[t][i];
                x[t][i] = centre + 0.5;
                gradient[t][i] = function.applyAsDouble(x);
                x[t][i] = centre - 0.5;
                gradient[t][i] -= function.applyAsDouble(x);
                x[t][i] = centre;
            }
        }
        return gradient;
    }

    /** Every vertex of the unit ball, once. */
    public static List<double[][]> vertices(Shape shape) {
        List<double[][]> all = new ArrayList<>();
        for (int a = 0; a < 1 << shape.times(); a++) {
            for (int b = 0; b < 1 << shape.quantities(); b += 2) {
                for (int c = 0; c < 1 << shape.sites(); c += 2) {
                    double[][] vertex = new double[shape.times()][shape.sliceSize()];
                    for (int t = 0; t < shape.times(); t++) {
                        for (int i = 0; i < shape.sliceSize(); i++) {
                            vertex[t][i] = 1 - 2 * ((a >> t ^ b >> (i / shape.sites()) ^ c >> (i % shape.sites())) & 1);
                        }
                    }
                    all.add(vertex);
                }
            }
        }
        return all;
    }

    public static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    public static double dot(double[][] x, double[][] y) {
        return IntStream.range(0, x.length).mapToDouble(t -> dot(x[t], y[t])).sum();
    }
}

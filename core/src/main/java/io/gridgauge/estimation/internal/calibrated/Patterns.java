package io.gridgauge.estimation.internal.calibrated;

import io.gridgauge.readings.Checkpoint;
import io.gridgauge.solver.internal.Atom;
import io.gridgauge.solver.internal.Bcg;
import java.util.Arrays;
import java.util.List;

/**
 * The leading singular vectors of the completed window, unfolded by time: the ways in which buses move together. They
 * carry the completion into the next slice, as factors whose amounts the AC fit finds along with everything else.
 *
 * <p>A pattern is believed only as far as its amounts turn out to vary in slices that it has not yet seen.
 */
final class Patterns {
    static final int COUNT = 3;

    private static final double MOST_PERSISTENT = 0.97;
    private static final double LEAST_VARIANCE = 1e-9;

    /** Orthonormal, or zero. */
    final double[][] shapes;

    /** By pattern: the forecast of its amount in the next slice. */
    final double[] amount = new double[COUNT];

    final double[] variance = new double[COUNT];

    private final Scoring trust;

    Patterns(int sliceSize) {
        shapes = new double[COUNT][sliceSize];
        double[] start = new double[COUNT];
        Arrays.fill(start, 0.3);
        trust = new Scoring(start, 2, 10);
        Arrays.fill(variance, LEAST_VARIANCE);
    }

    /**
     * Follows the completion by one round of subspace iteration, and forecasts the next slice's amounts.
     *
     * @param shift by pattern, how far the fit moved its amount in the newest slice
     * @param left by pattern, the variance that the fit left it
     */
    void follow(Completion completion, double[] shift, double[] left) {
        double[] newest = new double[shapes.length == 0 ? 0 : shapes[0].length];
        for (int r = 0; r < COUNT; r++) {
            double learnt = Math.max(0, 1 - left[r] / variance[r]);
            trust.add(r, (Math.min(25, shift[r] * shift[r] / variance[r]) - learnt) / 2, learnt * learnt / 2);
            trust.scale(r, 0.01, 10);
            add(newest, amount[r] + shift[r], shapes[r]);
        }
        for (int r = 0; r < COUNT; r++) {
            double[] course = refine(r, completion);
            double power = dot(course, course);
            double lagged = 0;
            for (int t = 1; t < course.length; t++) {
                lagged += course[t] * course[t - 1];
            }
            double kept = power > 0 ? Math.max(0, Math.min(MOST_PERSISTENT, lagged / power)) : 0;
            double added = trust.value[r] * (1 - kept * kept) * power / course.length;
            amount[r] = kept * dot(newest, shapes[r]);
            variance[r] = Math.max(LEAST_VARIANCE, kept * kept * left[r] + added);
        }
    }

    /** Multiplies a pattern by XᵀX through the atoms' factors, and returns its course in time from before. */
    private double[] refine(int r, Completion completion) {
        Bcg solver = completion.solver;
        List<Atom> atoms = solver.atoms();
        double[] shape = shapes[r];
        if (dot(shape, shape) == 0 && r < atoms.size()) {
            add(shape, 1, atoms.get(r).pattern());
            orthonormalise(r);
        }
        double[] course = new double[completion.filled()];
        int first = completion.shape.times() - course.length;
        for (int k = 0; k < atoms.size(); k++) {
            double along = solver.radius() * solver.weight(k) * dot(atoms.get(k).pattern(), shape);
            for (int t = 0; t < course.length; t++) {
                course[t] += along * atoms.get(k).timeSign(first + t);
            }
        }
        Arrays.fill(shape, 0);
        for (int k = 0; k < atoms.size(); k++) {
            double along = 0;
            for (int t = 0; t < course.length; t++) {
                along += course[t] * atoms.get(k).timeSign(first + t);
            }
            add(shape, solver.weight(k) * along, atoms.get(k).pattern());
        }
        orthonormalise(r);
        return course;
    }

    private void orthonormalise(int r) {
        double[] shape = shapes[r];
        double before = dot(shape, shape);
        for (int earlier = 0; earlier < r; earlier++) {
            add(shape, -dot(shape, shapes[earlier]), shapes[earlier]);
        }
        double after = dot(shape, shape);
        double scale = after > 1e-12 * before ? 1 / Math.sqrt(after) : 0;
        for (int i = 0; i < shape.length; i++) {
            shape[i] *= scale;
        }
    }

    private static double dot(double[] a, double[] b) {
        double s = 0;
        for (int i = 0; i < a.length; i++) s += a[i] * b[i];
        return s;
    }

    private static void add(double[] a, double s, double[] b) {
        for (int i = 0; i < a.length; i++) a[i] += s * b[i];
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putDoubles("shapes", Packing.join(shapes));
        checkpoint.putDoubles("forecast", Packing.join(amount, variance));
        checkpoint.putDoubles("trust", trust.toArray());
    }

    void restore(Checkpoint checkpoint) {
        Packing.split(checkpoint.getDoubles("shapes"), shapes);
        Packing.split(checkpoint.getDoubles("forecast"), amount, variance);
        trust.restore(checkpoint.getDoubles("trust"));
    }
}

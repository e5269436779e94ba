package io.gridgauge.estimation.internal.tensor;

import static io.gridgauge.solver.internal.atoms.Vectors.add;
import static io.gridgauge.solver.internal.atoms.Vectors.dot;

import io.gridgauge.estimation.internal.loads.FisherScoring;
import io.gridgauge.estimation.internal.loads.LoadModel;
import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Tensor;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.solver.internal.Bcg;
import java.util.Arrays;

/**
 * The leading singular vectors of the completed window, unfolded by time: the ways in which customers move together. They
 * carry the completion into the next slice, as factors whose amounts the AC fit finds along with everything else.
 *
 * <p>A pattern is believed only as far as its amounts turn out to vary in slices that it has not yet seen.
 */
final class InjectionPatterns {
    static final int COUNT = Tensor.INJECTION_PATTERNS;

    private static final double LEAST_VARIANCE = 1e-9;

    /** Orthonormal, or zero. */
    final double[][] shapes;

    /** Orthonormal, or zero: the directions that the patterns must keep out of. */
    private final double[][] taken;

    /** By pattern: the forecast of its amount in the next slice. */
    final double[] amount = new double[COUNT];

    final double[] variance = new double[COUNT];

    private final FisherScoring trust;

    InjectionPatterns(int sliceSize) {
        shapes = new double[COUNT][sliceSize];
        taken = new double[LoadModel.SHARED_FACTORS][sliceSize];
        double[] start = new double[COUNT];
        Arrays.fill(start, Tensor.START_TRUST);
        trust = new FisherScoring(start, Tuning.Rates.TRUST);
        Arrays.fill(variance, LEAST_VARIANCE);
    }

    /**
     * Reserves a direction for one of the shared factors, which are given in order. A pattern that shared it
     * could cancel that factor, and the two would drift apart without limit.
     */
    void reserve(int factor, double[] direction) {
        System.arraycopy(direction, 0, taken[factor], 0, direction.length);
        orthonormalise(taken, factor, 0);
    }

    /**
     * Follows the completion by one round of subspace iteration, and forecasts the next slice's amounts.
     *
     * @param shift by pattern, how far the fit moved its amount in the newest slice
     * @param left by pattern, the variance that the fit left it
     */
    void follow(WindowCompletion completion, double[] shift, double[] left) {
        double[] newest = new double[shapes[0].length];
        for (int r = 0; r < COUNT; r++) {
            double learnt = Math.max(0, 1 - left[r] / variance[r]);
            trust.add(
                    r,
                    (Math.min(Tuning.Rates.WILDEST, shift[r] * shift[r] / variance[r]) - learnt) / 2,
                    learnt * learnt / 2);
            trust.scale(r, Tensor.LEAST_TRUST, Tensor.MOST_TRUST);
            add(newest, amount[r] + shift[r], shapes[r]);
        }
        for (int r = 0; r < COUNT; r++) {
            double[] course = refine(r, completion);
            // What a pattern holds all through the window is no movement, and would otherwise feed on itself.
            double steady = Arrays.stream(course).sum() / course.length;
            Arrays.setAll(course, t -> course[t] - steady);
            double power = dot(course, course);
            double lagged = 0;
            for (int t = 1; t < course.length; t++) {
                lagged += course[t] * course[t - 1];
            }
            double kept = power > 0 ? Math.max(0, Math.min(Tensor.MOST_PERSISTENT, lagged / power)) : 0;
            double added = trust.value[r] * (1 - kept * kept) * power / course.length;
            amount[r] = kept * dot(newest, shapes[r]);
            variance[r] = Math.max(LEAST_VARIANCE, kept * kept * left[r] + added);
        }
    }

    /** Multiplies a pattern by XᵀX, and returns its course in time from before, over the slices that have come. */
    private double[] refine(int r, WindowCompletion completion) {
        Bcg solver = completion.solver;
        double[] shape = shapes[r];
        if (dot(shape, shape) == 0 && r < solver.atoms().size()) {
            Arrays.setAll(shape, solver.atoms().get(r)::patternSign);
            orthonormalise(shapes, r, taken.length);
        }
        double[] course = new double[completion.shape.times()];
        int first = course.length - completion.filled();
        solver.multiply(shape, course);
        Arrays.fill(course, 0, first, 0);
        solver.multiplyTransposed(course, shape);
        orthonormalise(shapes, r, taken.length);
        return Arrays.copyOfRange(course, first, course.length);
    }

    /** Makes one vector a unit one at right angles to those before it, and to so many of the taken directions. */
    private void orthonormalise(double[][] vectors, int index, int reserved) {
        double[] shape = vectors[index];
        double before = dot(shape, shape);
        for (int earlier = -reserved; earlier < index; earlier++) {
            double[] other = earlier < 0 ? taken[earlier + reserved] : vectors[earlier];
            add(shape, -dot(shape, other), other);
        }
        double after = dot(shape, shape);
        double scale = after > 1e-12 * before ? 1 / Math.sqrt(after) : 0;
        for (int i = 0; i < shape.length; i++) {
            shape[i] *= scale;
        }
    }

    /** Whether any pattern has lately varied in new slices by enough to be worth refining. */
    boolean earning() {
        return Arrays.stream(trust.value).anyMatch(each -> each > Tensor.EARNING_TRUST);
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

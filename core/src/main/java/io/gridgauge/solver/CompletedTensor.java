package io.gridgauge.solver;

import io.gridgauge.solver.internal.Bcg;
import io.gridgauge.solver.internal.SolveResult;

/** What a {@link Completion} found, and how close to optimal that is. Immutable. */
public final class CompletedTensor {
    private final Shape shape;
    private final double[] values;
    private final SolveResult outcome;
    private final double alpha;

    CompletedTensor(Shape shape, Bcg solver, SolveResult outcome, double alpha) {
        this.shape = shape;
        this.outcome = outcome;
        this.alpha = alpha;
        values = new double[shape.size()];
        double[] slice = new double[shape.sliceSize()];
        for (int t = 0; t < shape.times(); t++) {
            solver.slice(t, slice);
            System.arraycopy(slice, 0, values, t * slice.length, slice.length);
        }
    }

    public double get(int time, int quantity, int site) {
        return values[shape.index(time, quantity, site)];
    }

    /** A copy of all the entries, in the order of {@link Shape#index}. */
    public double[] toArray() {
        return values.clone();
    }

    /** αR + (1 − α)P at this tensor. */
    public double objective() {
        return outcome.objective();
    }

    /** The α of {@link #objective}: the one that was set, or the last of a dynamic one. */
    public double alpha() {
        return alpha;
    }

    /** How far the objective may lie above its minimum. See {@link #certified}. */
    public double gap() {
        return outcome.gap();
    }

    /** Whether {@link #gap} is proven. If not, it is estimated from the best vertex that a heuristic found. */
    public boolean certified() {
        return outcome.certified();
    }

    /** A gap that is always proven, though on a large tensor it is loose. */
    public double provenGap() {
        return Math.max(0, outcome.objective() - outcome.lowerBound());
    }

    public int oracleCalls() {
        return outcome.oracleCalls();
    }
}

package io.gridgauge.solver.internal.oracle;

import io.gridgauge.solver.internal.SolveResult;
import io.gridgauge.solver.internal.activeset.ActiveSet;
import io.gridgauge.solver.internal.atoms.Atom;

/** The weak-separation oracle, LPsep, and what its answers have shown about the distance to the optimum. */
public final class Separator {
    public final AlternatingOracle heuristic;
    public final Prover prover;
    private final ActiveSet active;

    /** The Frank-Wolfe gain ⟨∇f, x − v⟩ of the last vertex found. It outlives a change of objective, as a first guess. */
    public double gain = Double.POSITIVE_INFINITY;

    private double lowerBound = Double.NEGATIVE_INFINITY;
    private boolean exact;

    public Separator(AlternatingOracle heuristic, Prover prover, ActiveSet active) {
        this.heuristic = heuristic;
        this.prover = prover;
        this.active = active;
    }

    /** Looks for a vertex that gains more than {@code wanted}, returns the best found, and sets {@link #gain}. */
    public Atom separate(double wanted) {
        return ask(wanted, false);
    }

    /** Proves what it can about the iterate, whatever the heuristic finds. */
    public void certify(double enough) {
        ask(enough, true);
    }

    private Atom ask(double wanted, boolean alwaysProve) {
        double radius = active.objective.radius();
        double mean = active.meanScore();
        double[][] direction = active.objective.descent(active.atoms, active.weights);
        double target = (wanted - mean) / radius;
        Separation found = heuristic.search(direction, target);
        if ((alwaysProve || found.score() <= target) && !prover.equals(Prover.NONE)) {
            found = prover.improve(heuristic.trimmed(direction), Math.max(target, found.score()), found);
        }
        gain = Math.max(0, mean + radius * found.score());
        exact = found.exact();
        if (Double.isFinite(found.bound())) {
            // By convexity, no point of the ball is better than the iterate by more than the best vertex gains.
            lowerBound = Math.max(lowerBound, active.value() - mean - radius * found.bound());
        }
        return found.vertex();
    }

    /** What was proven of one objective says nothing of the next. */
    public void forgetProofs() {
        lowerBound = Double.NEGATIVE_INFINITY;
        exact = false;
    }

    /** The proven gap is reported when it is good enough or no worse than the estimate. */
    public SolveResult outcome(double enough, int oracleCalls, int localSteps) {
        double value = active.value();
        double proven = Math.max(0, value - lowerBound);
        boolean certified = Double.isFinite(proven) && (exact || proven <= Math.max(enough, gain));
        return new SolveResult(
                value, certified ? proven : gain, certified, lowerBound, oracleCalls, localSteps, active.size());
    }
}

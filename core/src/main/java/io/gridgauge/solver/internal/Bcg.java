package io.gridgauge.solver.internal;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.activeset.ActiveSet;
import io.gridgauge.solver.internal.activeset.SlidingWarmStart;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignProducts;
import io.gridgauge.solver.internal.atoms.Vectors;
import io.gridgauge.solver.internal.objective.Objective;
import io.gridgauge.solver.internal.objective.SliceLoss;
import io.gridgauge.solver.internal.objective.SliceTerm;
import io.gridgauge.solver.internal.objective.SlidingTerm;
import io.gridgauge.solver.internal.objective.SolverScratch;
import io.gridgauge.solver.internal.objective.Term;
import io.gridgauge.solver.internal.oracle.AlternatingOracle;
import io.gridgauge.solver.internal.oracle.Prover;
import io.gridgauge.solver.internal.oracle.Separator;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/**
 * Minimises a weighted sum of {@link Term}s over the gauge ball by blended conditional gradients, and keeps its active
 * set from one solve to the next. It starts at the zero tensor, with a radius and term weights of 1.
 *
 * <p>The same calls give the same bits on any machine. Not thread-safe, but it may pass from thread to thread.
 */
public final class Bcg {
    /** The K of weak separation: a vertex separates if it gains Φ/K. */
    private static final double LAZINESS = 2;

    private final Shape shape;
    private final Options options;
    private final Objective objective;
    private final ActiveSet active;
    private final Separator separator;
    private long slides;
    private boolean objectiveChanged = true;

    public Bcg(Shape shape, List<? extends Term> terms, Options options, Prover prover) {
        this.shape = shape;
        this.options = options;
        objective = new Objective(shape, terms);
        active = new ActiveSet(objective);
        separator = new Separator(new AlternatingOracle(shape, options.starts(), options.seed()), prover, active);
    }

    public SolveResult solve(Budget budget) {
        return solve(budget, () -> {});
    }

    /**
     * Improves the iterate until the budget says stop.
     *
     * @param afterSeparation runs after each LPsep step but one that ends the solve. It may read the solver and change
     *     the term weights, and must not use another solver
     */
    public SolveResult solve(Budget budget, Runnable afterSeparation) {
        int oracleCalls = 0;
        int localSteps = 0;
        objectiveChanged = true;
        double phi = Double.POSITIVE_INFINITY;
        while (true) {
            if (objectiveChanged) {
                rescore();
                phi = separator.gain / 2;
            }
            // SiDO: reweight the active atoms while their scores spread by the options' share of Φ or more.
            localSteps += options.localDescent().run(active, options.localShare() * phi, budget.localSteps());
            if (oracleCalls >= budget.oracleCalls() || active.value() <= budget.objective()) {
                break;
            }
            // LPsep: ask for a vertex that gains Φ/K. The very first call has no Φ, and sets it.
            double wanted = Double.isFinite(phi) ? phi / LAZINESS : 0;
            Atom vertex = separator.separate(Math.max(wanted, budget.gap()));
            oracleCalls++;
            if (!(separator.gain > budget.gap())) {
                break;
            }
            if (separator.gain < phi / LAZINESS) {
                phi = separator.gain / 2;
            }
            // A vertex that fails to separate has been paid for all the same, so the step is taken either way.
            active.stepTowards(vertex, options.maxAtoms());
            afterSeparation.run();
        }
        return separator.outcome(budget.gap(), oracleCalls, localSteps);
    }

    /**
     * Spends one more oracle call on the strongest proof that the prover can give about where a solve has ended.
     *
     * @param enough the gap that the solve was asked for
     */
    public SolveResult certify(SolveResult solved, double enough) {
        boolean proverHasTried = solved.certified() || solved.gap() <= enough;
        if (proverHasTried) {
            return solved;
        }
        separator.certify(enough);
        return separator.outcome(enough, solved.oracleCalls() + 1, solved.localSteps());
    }

    private void rescore() {
        active.rescore();
        separator.forgetProofs();
        objectiveChanged = false;
    }

    /** Sets one weight for each term, in their order. */
    public void setTermWeights(double... weights) {
        if (weights.length != objective.terms().size()
                || !Arrays.stream(weights).allMatch(w -> w >= 0 && Double.isFinite(w))) {
            throw new IllegalArgumentException(
                    "Each term needs a finite weight of 0 or more: " + Arrays.toString(weights));
        }
        System.arraycopy(weights, 0, objective.termWeights(), 0, weights.length);
        objectiveChanged = true;
    }

    /** Sets λ. The iterate stays where it is if the new ball has room for its atoms, and otherwise shrinks to fit. */
    public void setRadius(double radius) {
        if (!(radius > 0 && Double.isFinite(radius))) {
            throw new IllegalArgumentException("The radius must be positive and finite, not " + radius);
        }
        if (radius != objective.radius()) {
            active.scaleWeights(objective.radius() / radius);
            objective.setRadius(radius);
        }
    }

    /**
     * Moves the window on by one slice, keeping the active set.
     *
     * @param newLosses the new slice's loss in each {@link SliceTerm}, in their order
     */
    public void slide(SliceLoss... newLosses) {
        int expected = 0;
        for (int j = 0; j < objective.terms().size(); j++) {
            Term term = objective.terms().get(j);
            if (!(term instanceof SlidingTerm)) {
                throw new IllegalStateException(term.getClass().getSimpleName() + " cannot slide");
            }
            expected += term instanceof SliceTerm ? 1 : 0;
        }
        if (newLosses.length != expected) {
            throw new IllegalArgumentException("Expected " + expected + " losses, not " + newLosses.length);
        }
        SlidingWarmStart.slide(active, shape.times() - 1, ++slides, newLosses);
    }

    /** Replaces one slice's loss, at about the cost of a slide. */
    public void replace(SliceTerm term, int time, SliceLoss loss) {
        term.replace(active.atoms, time, loss, objective.scratch());
    }

    /** Replaces the losses of the newest slices, given oldest first, and recomputes the term's cache. */
    public void replaceNewest(SliceTerm term, List<? extends SliceLoss> losses) {
        term.replaceNewest(active.atoms, losses, objective.scratch());
    }

    /** Writes one slice of the iterate into {@code out}; 0 is the oldest. */
    public void slice(int time, double[] out) {
        SignProducts products = objective.scratch().products();
        Arrays.fill(out, 0);
        for (int k = 0; k < active.size(); k++) {
            double scale =
                    objective.radius() * active.weights[k] * active.atoms.get(k).timeSign(time);
            Vectors.add(out, scale, products.pattern(active.atoms, k), shape.sliceSize());
        }
    }

    /** Sets course = X · pattern, where X is the iterate as a T × NM matrix. The tensor is never formed. */
    public void multiply(double[] pattern, double[] course) {
        SolverScratch scratch = objective.scratch();
        double[] scales = weightedDots(scratch, pattern, shape.sliceSize(), Atom::patternBits);
        scratch.sums.combine(scales, active.atoms, Atom::timeBits, course, shape.times());
    }

    /** Sets pattern = Xᵀ · course. */
    public void multiplyTransposed(double[] course, double[] pattern) {
        SolverScratch scratch = objective.scratch();
        double[] scales = weightedDots(scratch, course, shape.times(), Atom::timeBits);
        scratch.sums.combine(scales, active.atoms, Atom::patternBits, pattern, shape.sliceSize());
    }

    private double[] weightedDots(SolverScratch scratch, double[] vector, int length, Function<Atom, long[]> factor) {
        double[] dots = scratch.row(active.size());
        scratch.sums.dots(vector, length, active.atoms, factor, dots);
        for (int k = 0; k < active.size(); k++) {
            dots[k] *= objective.radius() * active.weights[k];
        }
        return dots;
    }

    /** The objective at the iterate. */
    public double value() {
        double sum = 0;
        for (int j = 0; j < objective.terms().size(); j++) {
            sum += objective.termWeights()[j] * value(objective.terms().get(j));
        }
        return sum;
    }

    /** One term's value at the iterate, before its weight. */
    public double value(Term term) {
        return objective.value(term, active.atoms, active.weights);
    }

    /** A live view of the active atoms. The iterate is radius · Σ weight(k) · atom k. */
    public List<Atom> atoms() {
        return Collections.unmodifiableList(active.atoms);
    }

    /** An active atom's weight. The weights are positive and sum to 1 or less. */
    public double weight(int atom) {
        return active.weights[atom];
    }

    public double radius() {
        return objective.radius();
    }

    /**
     * A new solver of the present objective that starts from nothing: the yardstick of what the warm start saves. It has
     * no cap on its atoms, since at the cap it would stall and flatter the warm start.
     */
    public Bcg cold() {
        List<Term> terms =
                objective.terms().stream().map(term -> term.copy(shape)).toList();
        Bcg cold = new Bcg(shape, terms, options.withoutCap(), separator.prover);
        cold.setTermWeights(objective.termWeights());
        cold.setRadius(objective.radius());
        return cold;
    }

    public SolverState save() {
        return SolverState.of(shape, active, slides, separator);
    }

    /** Continues from a saved state. The solver must be built as the saved one was, and already hold its losses. */
    public void restore(SolverState state) {
        state.restore(shape, active, separator);
        slides = state.slides();
    }
}

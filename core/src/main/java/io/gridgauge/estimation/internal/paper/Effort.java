package io.gridgauge.estimation.internal.paper;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.Budget;
import io.gridgauge.solver.internal.Options;
import io.gridgauge.solver.internal.activeset.LocalDescent;
import io.gridgauge.solver.internal.oracle.Prover;

/**
 * How hard the paper's methods try. All of it counts work, so a replay gives the same estimates.
 *
 * @param proving whether a failed heuristic is followed by the whole oracle chain, or only by a quick enumeration
 */
public record Effort(Options options, Budget budget, boolean proving) {
    private static final double GAP = 1e-4;

    /** A whole window, solved once. */
    public static final Effort BATCH =
            new Effort(options(1_200), Budget.of(1_500, 50).untilGap(GAP), true);

    /** A warm step of the stream. */
    static final Effort WARM = new Effort(options(200), Budget.of(2, 20).untilGap(GAP), false);

    /** The stream's first step, which may meet a full window. */
    static final Budget COLD = Budget.of(200, 20).untilGap(GAP);

    /** A warm step while the active set is still too small to fit a slice by its signs alone. */
    private static final Budget YOUNG = Budget.of(8, 20).untilGap(GAP);

    /** About a tenth of a millisecond, which covers a day of the 9-bus system. */
    private static final double QUICK_ADDITIONS = 1 << 18;

    /** About ten milliseconds, which covers a day of the 14-bus system. */
    private static final double THOROUGH_ADDITIONS = 1 << 24;

    private static final int MILP_NODES = 100;

    private static Options options(int maxAtoms) {
        return new Options(LocalDescent.SIMPLEX, 1, maxAtoms, 2, 1);
    }

    static Budget warmBudget(int atoms) {
        return atoms < WARM.options.maxAtoms() / 2 ? YOUNG : WARM.budget;
    }

    public Effort withBudget(Budget other) {
        return new Effort(options, other, proving);
    }

    public Effort withOracleCalls(int calls) {
        return withBudget(Budget.of(calls, budget.localSteps()).untilGap(budget.gap()));
    }

    Prover prover(Shape shape) {
        return proving
                ? Prover.chain(shape, THOROUGH_ADDITIONS, MILP_NODES)
                : Prover.enumerationWithin(shape, QUICK_ADDITIONS);
    }
}

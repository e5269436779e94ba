package io.gridgauge.solver.internal.oracle;

import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.integer.IntegerStrategy;
import org.ojalgo.optimisation.integer.ModelStrategy;
import org.ojalgo.optimisation.integer.NodeKey;

/**
 * Plain branch and bound for ojAlgo that prunes everything once it has a solution or has spent its nodes.
 *
 * <p>ojAlgo's own iteration limit will not do as a budget: it also cuts relaxations short, and the program may then be
 * reported infeasible when it is not. Its Gomory cuts can do the same, so none are made.
 */
final class NodeBudget extends ModelStrategy {
    private final AtomicInteger nodesLeft;

    private NodeBudget(ExpressionsBasedModel model, IntegerStrategy strategy, AtomicInteger nodesLeft) {
        super(model, strategy);
        this.nodesLeft = nodesLeft;
        cutting = false;
    }

    /** A search by one worker that counts {@code nodesLeft} down. If that ends below zero, the search was cut short. */
    @SuppressWarnings("unchecked") // ojAlgo takes its comparators as generic varargs
    static IntegerStrategy strategy(AtomicInteger nodesLeft) {
        return IntegerStrategy.newConfigurable()
                .withParallelism(() -> 1)
                .withPriorityDefinitions(NodeKey.LIFO_SEQUENCE)
                .withGMICutConfiguration(new IntegerStrategy.GMICutConfiguration().withFractionality(0.5))
                .withModelStrategyFactory((model, strategy) -> new NodeBudget(model, strategy, nodesLeft));
    }

    @Override
    protected boolean isGoodEnough(Optimisation.@Nullable Result incumbent, double relaxedValue) {
        return incumbent == null && nodesLeft.decrementAndGet() >= 0;
    }

    /** Branches on the first fractional variable. */
    @Override
    protected double scoreBranch(int index, double down, double up, boolean found) {
        return countIntegerVariables() - index;
    }

    @Override
    protected boolean isCutRatherThanBranch(
            NodeKey node, int index, double value, double nodeValue, Optimisation.@Nullable Result incumbent) {
        return false;
    }

    // The search learns nothing from its history.

    @Override
    protected void initialise() {}

    @Override
    protected void markInfeasible(NodeKey node, boolean found, double incumbentValue) {}

    @Override
    protected void markInteger(NodeKey node, Optimisation.Result result) {}

    @Override
    protected void onCutFailure() {}

    @Override
    protected void onCutSuccess(NodeKey node) {}

    @Override
    protected void onNodeSolved(NodeKey node, Optimisation.Result result, double value, boolean minimisation) {}
}

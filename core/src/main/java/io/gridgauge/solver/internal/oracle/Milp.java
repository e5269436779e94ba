package io.gridgauge.solver.internal.oracle;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/**
 * Separation as a mixed-integer linear program, solved by ojAlgo.
 *
 * <p>Each sign is 1 − 2z for a binary z, so a product of signs is an exclusive or, which four inequalities force. One
 * layer of them makes the pattern b⊗c and a second the vertex. A further row demands that the score reach the target. So the
 * search stops at the first vertex that separates, and an infeasible program proves that there is none.
 */
public final class Milp extends Prover {
    /** Past this, one relaxation takes ojAlgo longer than a whole solve takes the heuristic. */
    static final int MAX_ROWS = 2_500;

    /** A share of Σ|direction| that is clear of ojAlgo's tolerances. The demanded score lies this far above the best vertex known, so as to exclude it, and otherwise this far below the target, so that a proof settles the question. */
    private static final double CLEARANCE = 1e-6;

    static {
        // On hardware that it does not know, ojAlgo otherwise prints a notice to standard output, where results go.
        System.setProperty("shut.up.ojAlgo", "true");
    }

    private final Shape shape;
    private final int nodes;

    public Milp(Shape shape, int nodes) {
        this.shape = shape;
        this.nodes = nodes;
    }

    /** The most rows that the program has; entries where the direction is zero need none. */
    public static long rows(Shape shape) {
        return 4L * (shape.size() + shape.sliceSize()) + 1;
    }

    @Override
    Separation improve(double[][] direction, double target, Separation found) {
        double scale = Arrays.stream(direction)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .sum();
        if (!(scale > Math.max(target, 0) && Double.isFinite(scale))) {
            return found.withBound(scale);
        }
        AtomicInteger nodesLeft = new AtomicInteger(nodes);
        ExpressionsBasedModel model = newModel(nodesLeft);
        Variable[] times = binaries(model, shape.times());
        Variable[] quantities = binaries(model, shape.quantities());
        Variable[] sites = binaries(model, shape.sites());
        quantities[0].upper(0);
        sites[0].upper(0);
        Expression score = model.addExpression().weight(1);
        double atZero = 0;
        for (int i = 0; i < shape.sliceSize(); i++) {
            Variable pattern = exclusiveOr(model, quantities[i / sites.length], sites[i % sites.length]);
            for (int t = 0; t < times.length; t++) {
                if (direction[t][i] != 0) {
                    score.set(exclusiveOr(model, times[t], pattern), -2 * direction[t][i] / scale);
                    atZero += direction[t][i] / scale;
                }
            }
        }
        double demanded = Math.max(target - CLEARANCE * scale, found.score() + CLEARANCE * scale);
        score.lower(demanded / scale - atZero);

        Optimisation.Result result = model.maximise();
        if (result.getState().isFeasible()) {
            Atom vertex = Atom.ofSigns(
                    shape, signs(result, model, times), signs(result, model, quantities), signs(result, model, sites));
            return found.merge(new Separation(vertex, vertex.dot(direction), scale));
        }
        boolean proven = result.getState() == Optimisation.State.INFEASIBLE && nodesLeft.get() >= 0;
        return found.withBound(proven ? demanded : scale);
    }

    /** No limit in time, so that the answer does not depend on the machine or its load. */
    private static ExpressionsBasedModel newModel(AtomicInteger nodesLeft) {
        Optimisation.Options options = new Optimisation.Options();
        options.time_abort = Long.MAX_VALUE;
        options.time_suffice = Long.MAX_VALUE;
        options.integer(NodeBudget.strategy(nodesLeft));
        return new ExpressionsBasedModel(options);
    }

    private static Variable[] binaries(ExpressionsBasedModel model, int count) {
        Variable[] variables = new Variable[count];
        Arrays.setAll(variables, i -> model.addVariable().binary());
        return variables;
    }

    private static Variable exclusiveOr(ExpressionsBasedModel model, Variable a, Variable b) {
        Variable y = model.addVariable().lower(0).upper(1);
        model.addExpression().set(y, 1).set(a, 1).set(b, 1).upper(2);
        model.addExpression().set(y, 1).set(a, -1).set(b, -1).upper(0);
        model.addExpression().set(y, -1).set(a, 1).set(b, -1).upper(0);
        model.addExpression().set(y, -1).set(a, -1).set(b, 1).upper(0);
        return y;
    }

    private static double[] signs(Optimisation.Result result, ExpressionsBasedModel model, Variable[] binaries) {
        return Arrays.stream(binaries)
                .mapToDouble(z -> 1 - 2 * result.doubleValue(model.indexOf(z)))
                .toArray();
    }
}

package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.ShuntBank;
import java.util.List;

/**
 * An admittance among the conductors of one bus and ground: a capacitor bank, a reactor or a grounding impedance.
 *
 * @param steps the admittance matrix in siemens that each step adds, over the port's conductors
 * @param stepsOn how many steps, from the first, are in until a reading says otherwise
 * @param switchable whether readings, controls and the estimator may change that
 */
public record PhaseShunt(String id, Port port, List<ComplexMatrix> steps, int stepsOn, boolean switchable) {
    public PhaseShunt {
        Require.id(id);
        steps = List.copyOf(steps);
        Require.within("the number of steps", steps.size(), 1, ShuntBank.MAX_STEPS);
        Require.within("the number of steps that are in", stepsOn, 0, steps.size());
        for (ComplexMatrix step : steps) {
            Require.that(step.size() == port.size(), "the matrix must have a row for each conductor");
            Require.finite("the admittance", step.largest());
        }
    }

    public static PhaseShunt fixed(String id, Port port, ComplexMatrix siemens) {
        return new PhaseShunt(id, port, List.of(siemens), 1, false);
    }

    /** The admittance matrix with that many steps in. */
    public ComplexMatrix siemens(int count) {
        return steps.stream()
                .limit(count)
                .reduce(ComplexMatrix.diagonal(port.size(), Complex.ZERO), ComplexMatrix::plus);
    }
}

package io.gridgauge.simulator.internal.experiments;

import io.gridgauge.estimation.internal.paper.Linearisation;
import io.gridgauge.estimation.internal.paper.TensorLayout;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.solver.Completion;
import io.gridgauge.solver.ErrorBound;
import io.gridgauge.solver.Residual;
import java.util.Arrays;

/**
 * The paper's error bound for a test day, beside the error that Static Penalty made.
 *
 * @param error the Frobenius norm of the estimate less the truth
 */
record BoundCheck(int fadPercent, ErrorBound bound, double error) {
    /** κ takes a dense SVD for each step, which is too slow for more buses than this. */
    static final int MAX_SITES = 100;

    static BoundCheck of(StudyDays recording, double lambda, MethodRun fixedAlpha) {
        StudyDays.Day day = recording.testDay();
        TensorLayout layout = day.truth().layout;
        Completion problem = new Completion(layout.shape(Protocol.DAY), lambda)
                .alpha(fixedAlpha.contender().alpha());
        penalise(problem, new Linearisation(recording.circuit(), layout), layout);
        for (int t = 0; t < Protocol.DAY; t++) {
            Slice slice = day.readings().slice(t);
            for (int i = 0; i < slice.size(); i++) {
                int entry = layout.entryOf(slice.channel(i));
                if (entry >= 0) {
                    problem.observe(
                            t, entry / layout.sites(), entry % layout.sites(), slice.value(i) * layout.scale(entry));
                }
            }
        }
        double[] truth = day.truth().flat();
        double squaredNorm = Arrays.stream(truth).map(entry -> entry * entry).sum();
        return new BoundCheck(
                recording.fadPercent(),
                problem.errorBound(truth),
                Math.sqrt(fixedAlpha.errors().tensorNmse() * squaredNorm));
    }

    /** Writes the residuals out in full. Each column of their matrix is what one unit entry adds to them. */
    private static void penalise(Completion problem, Linearisation physics, TensorLayout layout) {
        int sites = layout.sites();
        double[] constants = physics.residuals(new double[layout.sliceSize()]);
        double[][] probed = new double[layout.sliceSize()][];
        for (int entry = 0; entry < probed.length; entry++) {
            double[] unit = new double[probed.length];
            unit[entry] = 1;
            probed[entry] = physics.residuals(unit);
        }
        for (int t = 0; t < Protocol.DAY; t++) {
            for (int row = 0; row < 3 * sites; row++) {
                Residual residual = new Residual(constants[row]);
                for (int entry = 0; entry < probed.length; entry++) {
                    if (probed[entry][row] != constants[row]) {
                        residual.plus(probed[entry][row] - constants[row], t, entry / sites, entry % sites);
                    }
                }
                problem.penalise(residual);
            }
        }
    }
}

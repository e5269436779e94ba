package io.gridgauge.simulator.internal.experiments;

import io.gridgauge.solver.internal.SolveResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One estimator's test day at one fraction of available data.
 *
 * @param errors NaN if any step failed
 * @param failedSteps the steps that left some bus without an estimate
 * @param solve for the paper's methods, how the window's solve ended
 * @param alphas for Dynamic Penalty, α after each LPsep step
 */
record MethodRun(
        Contender contender,
        int fadPercent,
        TrueTensor.Errors errors,
        int failedSteps,
        double cpuSeconds,
        @Nullable SolveResult solve,
        List<Double> alphas) {

    /** α counts as settled once it stays this close to where it ends. */
    private static final double SETTLED_WITHIN = 0.05;

    double lastAlpha() {
        return alphas.isEmpty() ? Double.NaN : alphas.get(alphas.size() - 1);
    }

    /** The share of the LPsep steps that pass before α has settled. */
    double shareBeforeSettling() {
        int settled = alphas.size();
        while (settled > 0 && Math.abs(alphas.get(settled - 1) - lastAlpha()) <= SETTLED_WITHIN) {
            settled--;
        }
        return (double) settled / alphas.size();
    }
}

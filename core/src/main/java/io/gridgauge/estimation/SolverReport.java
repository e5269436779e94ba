package io.gridgauge.estimation;

/**
 * How a step was solved. A number that does not apply to the method is NaN, and such a count is 0.
 *
 * @param warm whether the solver started from the previous step's solution
 * @param oracleCalls the linear oracle's calls in this step
 * @param atoms the size of the active set
 * @param gap the Frank-Wolfe gap: how far the objective may lie above its minimum
 * @param certified whether the gap is proven, and not estimated by the heuristic oracle
 * @param alpha the weight of the readings; the physics penalty has {@code 1 - alpha}
 * @param acIterations the iterations on the AC equations
 * @param chiSquare the weighted sum of squared residuals, to be judged against {@code degreesOfFreedom}
 */
public record SolverReport(
        Status status,
        boolean warm,
        int oracleCalls,
        int atoms,
        double gap,
        boolean certified,
        double alpha,
        int acIterations,
        double chiSquare,
        int degreesOfFreedom) {

    /** What became of the step. */
    public enum Status {
        CONVERGED,
        /** The step had no readings, and the estimate is a prediction. */
        PREDICTED,
        /** The values are the best found within the budget. */
        NOT_CONVERGED,
        /** The readings do not determine some buses, whose values are NaN. */
        UNOBSERVABLE,
        /** The method broke down, and all values are NaN. The next step runs as usual. */
        FAILED
    }

    /** A report with nothing but a status. */
    public static SolverReport of(Status status) {
        return new SolverReport(status, false, 0, 0, Double.NaN, false, Double.NaN, 0, Double.NaN, 0);
    }

    public SolverReport withStatus(Status newStatus) {
        return new SolverReport(
                newStatus, warm, oracleCalls, atoms, gap, certified, alpha, acIterations, chiSquare, degreesOfFreedom);
    }
}

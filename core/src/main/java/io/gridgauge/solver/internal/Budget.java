package io.gridgauge.solver.internal;

/**
 * When a solve stops. It counts work, never time, so that a replay gives the same result.
 *
 * @param oracleCalls the most calls of the separation oracle; 0 only reweights the active atoms
 * @param localSteps the most local steps in a row: before each oracle call, and after the last
 * @param gap stop once the gap, certified or estimated, is no more than this
 * @param objective stop once the objective is no more than this
 */
public record Budget(int oracleCalls, int localSteps, double gap, double objective) {
    /** Stops only when the work is spent or no vertex gains anything. */
    public static Budget of(int oracleCalls, int localSteps) {
        return new Budget(oracleCalls, localSteps, 0, Double.NEGATIVE_INFINITY);
    }

    public Budget untilGap(double enough) {
        return new Budget(oracleCalls, localSteps, enough, objective);
    }

    public Budget untilObjective(double enough) {
        return new Budget(oracleCalls, localSteps, gap, enough);
    }
}

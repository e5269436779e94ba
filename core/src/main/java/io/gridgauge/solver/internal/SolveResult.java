package io.gridgauge.solver.internal;

/**
 * What a solve did and reached.
 *
 * @param objective the value at the iterate
 * @param gap how far above the optimum that may be; infinite before the first oracle call
 * @param certified whether the gap is proven, rather than estimated from the best vertex that a heuristic found
 * @param lowerBound proven to be no more than the optimum, however loosely; −∞ if nothing was proven
 */
public record SolveResult(
        double objective,
        double gap,
        boolean certified,
        double lowerBound,
        int oracleCalls,
        int localSteps,
        int atoms) {}

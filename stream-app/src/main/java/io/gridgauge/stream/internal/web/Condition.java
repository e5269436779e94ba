package io.gridgauge.stream.internal.web;

import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.stream.internal.metrics.Figures;

/** How much attention a feeder needs, from most to least. */
enum Condition {
    /** A limit is more likely exceeded than not. */
    VIOLATION,
    /** The step has no usable estimate. */
    FAILED,
    /** Estimates have stopped coming. */
    STALE,
    /** A limit may be exceeded, buses are dead, or the estimate is in doubt. */
    WARNING,
    /** Registered, with no estimate yet. */
    WAITING,
    NORMAL;

    static Condition of(Estimate estimate) {
        Status status = estimate.solver().status();
        if (Figures.likelyViolations(estimate).findAny().isPresent()) {
            return VIOLATION;
        }
        if (status == Status.FAILED) {
            return FAILED;
        }
        boolean normal = status == Status.CONVERGED
                && estimate.violations().isEmpty()
                && estimate.warnings().isEmpty()
                && estimate.suspects().isEmpty()
                && Figures.buses(estimate, Basis.DEAD) == 0;
        return normal ? NORMAL : WARNING;
    }
}

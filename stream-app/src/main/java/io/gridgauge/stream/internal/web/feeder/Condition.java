package io.gridgauge.stream.internal.web.feeder;

import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.Warning;
import io.gridgauge.stream.internal.metrics.Figures;
import java.util.EnumSet;
import java.util.Set;

/** How much attention a feeder needs, from most to least. Of several that hold, the first is the feeder's. */
public enum Condition {
    /** Customers that normally have supply are without it. */
    OUTAGE,
    /** A limit is more likely exceeded than not. */
    VIOLATION,
    /** The step has no usable estimate. */
    FAILED,
    /** A third or more of the feeder's points are being rejected. */
    REJECTING,
    /** Estimates have stopped coming. */
    STALE,
    /** A limit may be exceeded, some readings are rejected, or the estimate is in doubt. */
    WARNING,
    /** The readings show the network file or a meter to be wrong. */
    FINDING,
    /** Estimates come, but of a time that is long past. */
    DELAYED,
    /** Registered, with no estimate yet. */
    WAITING,
    NORMAL;

    /**
     * Those that hold for as long as this estimate is current. An outage outlasts it, and is judged apart.
     *
     * @param hasFindings whether there are findings, which a warning of a model mismatch only repeats
     */
    static Set<Condition> of(Estimate estimate, boolean hasFindings) {
        Set<Condition> conditions = EnumSet.noneOf(Condition.class);
        Status status = estimate.solver().status();
        if (Figures.likelyViolations(estimate).findAny().isPresent()) {
            conditions.add(VIOLATION);
        }
        if (status == Status.FAILED) {
            conditions.add(FAILED);
        }
        boolean normal = status == Status.CONVERGED
                && estimate.violations().isEmpty()
                && estimate.warnings().stream()
                        .allMatch(warning -> hasFindings && warning.kind() == Warning.Kind.MODEL_MISMATCH)
                && estimate.suspects().isEmpty()
                && Figures.buses(estimate, Basis.DEAD) == 0;
        if (!normal) {
            conditions.add(WARNING);
        }
        return conditions;
    }
}

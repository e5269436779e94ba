package io.gridgauge.grid;

import java.util.List;

/**
 * The AC power flow of a network's own load case, with no reactive limits.
 *
 * <p>For a multi-phase network it gives total powers, mean currents, and the mean of the live phases' voltages to the
 * neutral, at the angle of the first of them referred to phase a. {@link PhasePowerFlow} has each conductor.
 *
 * @param converged if not, there are no buses and no branches
 * @param buses in the network's order, without the auxiliary ones
 * @param branches in the network's order
 */
public record PowerFlow(boolean converged, int iterations, List<BusResult> buses, List<BranchResult> branches) {
    /**
     * A bus's voltage, with its angle within ±180°, and its injection: generation positive, shunts left out. A dead bus
     * has zeros.
     */
    public record BusResult(Bus bus, double vmPu, double vaDeg, double pMw, double qMvar) {}

    /** What flows into a branch at one end. The current is NaN where the nominal voltage is unknown. */
    public record Flow(double pMw, double qMvar, double amperes) {}

    /** A branch's flows. It is closed if both of its ends are. The loading is NaN where there is no rating. */
    public record BranchResult(Branch branch, boolean closed, Flow from, Flow to, double loadingPercent) {}

    public PowerFlow {
        buses = List.copyOf(buses);
        branches = List.copyOf(branches);
    }

    public static PowerFlow of(Network network) {
        return PhasePowerFlow.of(network).totals();
    }
}

package io.gridgauge.grid.internal;

/**
 * A power flow's result by bus, auxiliary buses included, per unit and in radians. A dead bus has zeros. Injections
 * count generation as positive and leave out the shunts. The arrays are the receiver's own.
 *
 * @param converged if not, the figures are those of the last iteration and mean nothing
 */
@SuppressWarnings("ArrayRecordComponent") // a view for hot loops, never compared
public record BusState(boolean converged, int iterations, double[] vm, double[] va, double[] p, double[] q) {
    public BranchFlows flows(Circuit circuit) {
        return BranchFlows.of(circuit, vm, va, p, q);
    }
}

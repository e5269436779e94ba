package io.gridgauge.grid.internal;

import io.gridgauge.grid.Complex;

/**
 * A power flow's result by {@link Terminals terminal}, per unit and in radians. Voltages and powers are against ground,
 * and a dead terminal has zeros. Injections count generation as positive and leave out the shunts. Those at a bus include
 * what its sources deliver there; an inner terminal's is the same power before the source's impedance, and so is not to
 * be added. The arrays are the receiver's own.
 *
 * @param converged if not, the figures are those of the last iteration and mean nothing
 */
@SuppressWarnings("ArrayRecordComponent") // a view for hot loops, never compared
public record BusState(boolean converged, int iterations, double[] vm, double[] va, double[] p, double[] q) {
    public BranchFlows flows(Circuit circuit) {
        return BranchFlows.of(circuit, vm, va, p, q);
    }

    /** A terminal's voltage; zero for ground, which is terminal -1. */
    public Complex voltage(int terminal) {
        return terminal < 0 ? Complex.ZERO : Complex.polar(vm[terminal], va[terminal]);
    }
}

package io.gridgauge.grid;

import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.control.ControlLoop;
import io.gridgauge.grid.internal.control.VoltageHolds;
import java.util.List;

/**
 * The AC power flow of a network's own load case, conductor by conductor, once its regulators and capacitor controls
 * have settled. Voltages and powers are against ground. A balanced network has one conductor, whose phase is empty.
 *
 * @param totals the same flow by bus and by branch; if it has not converged, there are no conductors either
 * @param terminals by bus and then by phase, without the auxiliary buses
 * @param wires by branch, then by bus, the from end first, and then by phase
 * @param warnings a sentence for each control that did not reach its band
 */
public record PhasePowerFlow(
        PowerFlow totals, List<TerminalResult> terminals, List<WireResult> wires, List<String> warnings) {
    /**
     * One conductor of a bus, and its injection: generation positive, shunts left out. A dead one has zeros.
     *
     * @param phase {@code a}, {@code b}, {@code c}, {@code n} or the conductor's number
     * @param vmPu of the bus's nominal voltage over √3
     */
    public record TerminalResult(Bus bus, String phase, double vmPu, double vaDeg, double pMw, double qMvar) {}

    /** What flows into a branch from one conductor of a bus. */
    public record WireResult(Branch branch, Bus bus, String phase, PowerFlow.Flow flow) {}

    public PhasePowerFlow {
        terminals = List.copyOf(terminals);
        wires = List.copyOf(wires);
        warnings = List.copyOf(warnings);
    }

    public static PhasePowerFlow of(Network network) {
        Circuit circuit = Circuit.of(network);
        BusState state = VoltageHolds.solve(circuit);
        List<String> warnings = ControlLoop.of(network).complaints();
        if (!state.converged()) {
            return new PhasePowerFlow(
                    new PowerFlow(false, state.iterations(), List.of(), List.of()), List.of(), List.of(), warnings);
        }
        FlowResults results = new FlowResults(circuit, state);
        return new PhasePowerFlow(results.totals(), results.terminals(), results.wires(), warnings);
    }
}

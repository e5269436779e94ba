package io.gridgauge.grid;

import io.gridgauge.grid.internal.BranchFlows;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.LoadCase;
import io.gridgauge.grid.internal.NewtonRaphson;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The AC power flow of a network's own load case, with no reactive limits.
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
        Circuit circuit = Circuit.of(network);
        BusState state = new NewtonRaphson(circuit).solve(LoadCase.of(network));
        if (!state.converged()) {
            return new PowerFlow(false, state.iterations(), List.of(), List.of());
        }
        BranchFlows flows = state.flows(circuit);
        return new PowerFlow(
                true,
                state.iterations(),
                IntStream.range(0, network.publishedBusCount())
                        .mapToObj(bus -> busResult(network, state, bus))
                        .toList(),
                IntStream.range(0, network.branches().size())
                        .mapToObj(branch -> branchResult(circuit, flows, branch))
                        .toList());
    }

    private static BusResult busResult(Network network, BusState state, int bus) {
        return new BusResult(
                network.buses().get(bus),
                state.vm()[bus],
                Math.IEEEremainder(Math.toDegrees(state.va()[bus]), 360),
                state.p()[bus] * network.baseMva(),
                state.q()[bus] * network.baseMva());
    }

    private static BranchResult branchResult(Circuit circuit, BranchFlows flows, int i) {
        Network network = circuit.network();
        return new BranchResult(
                network.branches().get(i),
                circuit.closed(i),
                flow(network, network.fromBus(i), flows.pFrom(i), flows.qFrom(i), flows.iFrom(i)),
                flow(network, network.toBus(i), flows.pTo(i), flows.qTo(i), flows.iTo(i)),
                100 * flows.loading(i));
    }

    private static Flow flow(Network network, int bus, double p, double q, double current) {
        return new Flow(p * network.baseMva(), q * network.baseMva(), current * network.baseAmperes(bus));
    }
}

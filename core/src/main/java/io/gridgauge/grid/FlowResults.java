package io.gridgauge.grid;

import io.gridgauge.grid.internal.BranchFlows;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Terminals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Turns a solved state into the public results, in their units. */
final class FlowResults {
    private final Circuit circuit;
    private final Network network;
    private final Terminals terminals;
    private final BusState state;
    private final BranchFlows flows;

    FlowResults(Circuit circuit, BusState state) {
        this.circuit = circuit;
        this.state = state;
        network = circuit.network();
        terminals = circuit.terminals();
        flows = state.flows(circuit);
    }

    PowerFlow totals() {
        return new PowerFlow(
                true,
                state.iterations(),
                IntStream.range(0, network.publishedBusCount())
                        .mapToObj(this::bus)
                        .toList(),
                IntStream.range(0, network.branches().size())
                        .mapToObj(this::branch)
                        .toList());
    }

    List<PhasePowerFlow.TerminalResult> terminals() {
        return IntStream.range(0, terminals.first(network.publishedBusCount()))
                .mapToObj(t -> new PhasePowerFlow.TerminalResult(
                        network.buses().get(terminals.bus(t)),
                        terminals.label(t),
                        state.vm()[t],
                        degrees(state.va()[t]),
                        state.p()[t] * network.baseMva(),
                        state.q()[t] * network.baseMva()))
                .toList();
    }

    List<PhasePowerFlow.WireResult> wires() {
        List<PhasePowerFlow.WireResult> wires = new ArrayList<>();
        for (int branch = 0; branch < network.branches().size(); branch++) {
            int from = network.fromBus(branch);
            List<Integer> ends = Arrays.stream(circuit.primitive(branch).terminal())
                    .filter(terminal -> terminal >= 0)
                    .distinct()
                    .boxed()
                    .sorted(Comparator.comparing((Integer t) -> terminals.bus(t) != from)
                            .thenComparing(t -> t))
                    .toList();
            for (int terminal : ends) {
                int bus = terminals.bus(terminal);
                Complex power = flows.power(branch, terminal);
                wires.add(new PhasePowerFlow.WireResult(
                        network.branches().get(branch),
                        network.buses().get(bus),
                        terminals.label(terminal),
                        flow(
                                bus,
                                power.re(),
                                power.im(),
                                flows.current(branch, terminal).abs())));
            }
        }
        return wires;
    }

    private PowerFlow.BusResult bus(int bus) {
        int neutral = terminals.neutral(bus);
        double vm = 0;
        double va = 0;
        double p = 0;
        double q = 0;
        int phases = 0;
        for (int t = terminals.first(bus + 1) - 1; t >= terminals.first(bus); t--) {
            p += state.p()[t];
            q += state.q()[t];
            if (circuit.nodeOf(t) >= 0 && (terminals.isPhase(t) || !terminals.isPhase(terminals.first(bus)))) {
                vm += (neutral < 0 || neutral == t)
                        ? state.vm()[t]
                        : state.voltage(t).minus(state.voltage(neutral)).abs();
                va = state.va()[t] + 2 * Math.PI / 3 * (terminals.conductor(t) - 1);
                phases++;
            }
        }
        return new PowerFlow.BusResult(
                network.buses().get(bus),
                vm / Math.max(1, phases),
                degrees(va),
                p * network.baseMva(),
                q * network.baseMva());
    }

    private PowerFlow.BranchResult branch(int i) {
        return new PowerFlow.BranchResult(
                network.branches().get(i),
                circuit.closed(i),
                flow(network.fromBus(i), flows.pFrom(i), flows.qFrom(i), flows.iFrom(i)),
                flow(network.toBus(i), flows.pTo(i), flows.qTo(i), flows.iTo(i)),
                100 * flows.loading(i));
    }

    private PowerFlow.Flow flow(int bus, double p, double q, double current) {
        return new PowerFlow.Flow(p * network.baseMva(), q * network.baseMva(), current * network.baseAmperes(bus));
    }

    private static double degrees(double radians) {
        return Math.IEEEremainder(Math.toDegrees(radians), 360);
    }
}

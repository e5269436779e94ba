package io.gridgauge.estimation.internal.measurement;

import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.BusTree;
import io.gridgauge.grid.internal.Circuit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Gives a meaning to flows read at closed switches, across which the voltage says nothing. Where one side of the
 * switch leads to a single element or a single injection, as a breaker does, the flow is that of the element or injection.
 */
final class SwitchFlows {
    /**
     * The reading, times the sign, flows from the bus into the element.
     *
     * @param element -1 for whatever is connected at the bus
     */
    record Outlet(int element, int bus, int sign) {}

    private final NodeLayout layout;
    private final Circuit circuit;
    private final Network network;
    private final Map<Integer, List<Integer>> elementsAt = new HashMap<>();

    SwitchFlows(NodeLayout layout) {
        this.layout = layout;
        circuit = layout.circuit;
        network = circuit.network();
        for (int element = 0; element < circuit.elementCount(); element++) {
            for (int bus : BusTree.busesOf(circuit, element)) {
                boolean idealSource = element == circuit.sourceElement(bus) && layout.hasIdealSource(bus);
                if (!idealSource && MeterPlacement.conductorsAt(layout, element, bus, Phase.ALL, true).length > 0) {
                    elementsAt.computeIfAbsent(bus, any -> new ArrayList<>()).add(element);
                }
            }
        }
    }

    /** What the flow from a bus into a fused branch amounts to, if it is one other flow. */
    Optional<Outlet> onlyOutlet(int branch, int bus) {
        return onlyOutlet(branch, otherEnd(branch, bus), 1).or(() -> onlyOutlet(branch, bus, -1));
    }

    /** The one way out for what enters {@code start} through the switch, where {@code sign} times the reading does. */
    private Optional<Outlet> onlyOutlet(int through, int start, int sign) {
        List<Outlet> outlets = new ArrayList<>();
        for (int bus : side(through, start)) {
            if (bus == otherEnd(through, start)) {
                return Optional.empty();
            }
            if (layout.parts(bus, Phase.ALL).length > 0) {
                outlets.add(new Outlet(-1, bus, sign));
            }
            for (int element : elementsAt.getOrDefault(bus, List.of())) {
                if (!circuit.fused(element)) {
                    outlets.add(new Outlet(element, bus, sign));
                }
            }
        }
        return outlets.size() == 1 ? Optional.of(outlets.get(0)) : Optional.empty();
    }

    /** The buses that stay joined to {@code start} without the given switch. */
    private Set<Integer> side(int without, int start) {
        Set<Integer> side = new HashSet<>(Set.of(start));
        Deque<Integer> open = new ArrayDeque<>(side);
        while (!open.isEmpty()) {
            int bus = open.pop();
            for (int element : elementsAt.getOrDefault(bus, List.of())) {
                boolean joins =
                        element != without && element < network.branches().size() && circuit.fused(element);
                if (joins && side.add(otherEnd(element, bus))) {
                    open.push(otherEnd(element, bus));
                }
            }
        }
        return side;
    }

    private int otherEnd(int branch, int bus) {
        return network.fromBus(branch) + network.toBus(branch) - bus;
    }
}

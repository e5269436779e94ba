package io.gridgauge.simulator.internal.sensors;

import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.Port;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The phases that a meter reads. In a balanced network there is only {@link Phase#ALL}. */
final class MeteredPhases {
    private static final List<Phase> SINGLE = List.of(Phase.A, Phase.B, Phase.C);
    private static final List<Phase> PAIRS = List.of(Phase.AB, Phase.BC, Phase.CA);

    private MeteredPhases() {}

    static List<Phase> ofBus(Network network, int bus) {
        Terminals terminals = Terminals.of(network);
        return named(
                network,
                IntStream.range(terminals.first(bus), terminals.first(bus + 1)).map(terminals::conductor));
    }

    /**
     * A customer's meter reads the phases that the customer uses, and between them if all is connected in delta. At a
     * source, or where nothing is connected, a meter reads every phase.
     */
    static List<Phase> atBus(Network network, int bus) {
        Terminals terminals = Terminals.of(network);
        Connections connections = Connections.of(network);
        int[] used = IntStream.range(connections.first(bus), connections.first(bus + 1))
                .filter(connection -> connections.nameplate(connection).connected())
                .toArray();
        if (used.length == 0 || network.nameplate(bus).role() == Nameplate.Role.SOURCE) {
            return ofBus(network, bus);
        }
        boolean delta = Arrays.stream(used)
                .allMatch(each -> connections.to(each) >= 0
                        && terminals.isPhase(connections.from(each))
                        && terminals.isPhase(connections.to(each)));
        if (delta) {
            return Arrays.stream(used)
                    .mapToObj(each -> PAIRS.get(terminals.conductor(connections.from(each)) - 1))
                    .toList();
        }
        IntStream ends =
                Arrays.stream(used).flatMap(each -> IntStream.of(connections.from(each), connections.to(each)));
        return named(network, ends.filter(terminal -> terminal >= 0).map(terminals::conductor));
    }

    static List<Phase> atFromEnd(Network network, int branch) {
        if (!network.multiPhase()) {
            return List.of(Phase.ALL);
        }
        Port port = Equipment.of(network).branches().get(branch).ports().get(0);
        return named(network, port.conductors().stream().mapToInt(Integer::intValue));
    }

    private static List<Phase> named(Network network, IntStream conductors) {
        return network.multiPhase()
                ? conductors
                        .filter(Port::isPhase)
                        .distinct()
                        .sorted()
                        .mapToObj(each -> SINGLE.get(each - 1))
                        .toList()
                : List.of(Phase.ALL);
    }
}

package io.gridgauge.readings.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.grid.internal.model.Equipment;
import java.util.List;

/** Tells whether a multi-phase network has the conductors that a channel is read on. */
final class ConductorCheck {
    private ConductorCheck() {}

    static boolean passes(Network network, int bus, int channel) {
        List<Integer> needed = switch (Channel.phase(channel)) {
            case ALL -> List.of();
            case A -> List.of(1);
            case B -> List.of(2);
            case C -> List.of(3);
            case AB -> List.of(1, 2);
            case BC -> List.of(2, 3);
            case CA -> List.of(3, 1);
            case N -> List.of(4);
        };
        if (Channel.kind(channel).atBus()) {
            return needed.stream().allMatch(conductor -> Terminals.of(network).of(bus, conductor) >= 0);
        }
        return Equipment.of(network).branches().get(Channel.index(channel)).ports().stream()
                .filter(port -> network.busIndex(port.bus()) == bus)
                .flatMap(port -> port.conductors().stream())
                .toList()
                .containsAll(needed);
    }
}

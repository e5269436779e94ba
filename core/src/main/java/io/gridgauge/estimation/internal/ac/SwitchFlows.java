package io.gridgauge.estimation.internal.ac;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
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
 * switch leads to a single branch or a single injection, as a breaker does, the flow is that of the branch or injection.
 */
final class SwitchFlows {
    /** The reading, times the sign, is a reading of this channel. */
    record Equivalent(int channel, int sign) {}

    private final Circuit circuit;
    private final Network network;
    private final Map<Integer, List<Integer>> branchesAt = new HashMap<>();
    private final Map<Integer, Optional<Equivalent>> known = new HashMap<>();

    SwitchFlows(Circuit circuit) {
        this.circuit = circuit;
        network = circuit.network();
        for (int branch = 0; branch < network.branches().size(); branch++) {
            if (circuit.fromNode(branch) >= 0) {
                branchesAt
                        .computeIfAbsent(network.fromBus(branch), bus -> new ArrayList<>())
                        .add(branch);
            }
            if (circuit.toNode(branch) >= 0) {
                branchesAt
                        .computeIfAbsent(network.toBus(branch), bus -> new ArrayList<>())
                        .add(branch);
            }
        }
    }

    /** What a channel of a fused branch amounts to, if it is one other channel. */
    Optional<Equivalent> equivalent(int channel) {
        return known.computeIfAbsent(channel, this::find);
    }

    private Optional<Equivalent> find(int channel) {
        int branch = Channel.index(channel);
        Kind kind = Channel.kind(channel);
        int near = kind.atToEnd() ? network.toBus(branch) : network.fromBus(branch);
        int far = otherEnd(branch, near);
        return onlyOutlet(kind, branch, far, 1).or(() -> onlyOutlet(kind, branch, near, -1));
    }

    /** The one way out for what enters {@code start} through the switch, where {@code sign} times the reading does. */
    private Optional<Equivalent> onlyOutlet(Kind kind, int through, int start, int sign) {
        boolean current = kind == Kind.I_FROM || kind == Kind.I_TO;
        boolean active = kind == Kind.P_FROM || kind == Kind.P_TO;
        List<Equivalent> outlets = new ArrayList<>();
        for (int bus : side(through, start)) {
            boolean injects = network.nameplate(bus).connected();
            if (bus == otherEnd(through, start) || !circuit.shunt(bus).isZero() || (injects && current)) {
                return Optional.empty();
            }
            if (injects) {
                outlets.add(new Equivalent(Channel.of(active ? Kind.P : Kind.Q, bus), -sign));
            }
            for (int branch : branchesAt.getOrDefault(bus, List.of())) {
                if (!circuit.fused(branch)) {
                    Kind atEnd = atEnd(kind, bus == network.toBus(branch));
                    outlets.add(new Equivalent(Channel.of(atEnd, branch), current ? 1 : sign));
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
            for (int branch : branchesAt.getOrDefault(bus, List.of())) {
                if (branch != without && circuit.fused(branch) && side.add(otherEnd(branch, bus))) {
                    open.push(otherEnd(branch, bus));
                }
            }
        }
        return side;
    }

    private int otherEnd(int branch, int bus) {
        return network.fromBus(branch) + network.toBus(branch) - bus;
    }

    private static Kind atEnd(Kind kind, boolean toEnd) {
        return switch (kind) {
            case P_FROM, P_TO -> toEnd ? Kind.P_TO : Kind.P_FROM;
            case Q_FROM, Q_TO -> toEnd ? Kind.Q_TO : Kind.Q_FROM;
            default -> toEnd ? Kind.I_TO : Kind.I_FROM;
        };
    }
}

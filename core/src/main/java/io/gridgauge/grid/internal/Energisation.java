package io.gridgauge.grid.internal;

import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.element.Element;
import io.gridgauge.grid.internal.element.Elements;
import io.gridgauge.grid.internal.sparse.Graph;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds the terminals that have a voltage in one switching state, and those that set it. */
final class Energisation {
    /** By terminal. */
    final boolean[] live;

    /** The terminals whose voltage and angle are given: those of sources, then those of generators that form a grid. */
    final int[] references;

    /** Live terminals with no conducting path to a source, such as a neutral that only loads and groundings tie in. */
    final int[] unfed;

    private final Terminals terminals;
    private final Graph paths;

    Energisation(Network network, Switching switching, long[] open) {
        terminals = Terminals.of(network);
        Elements elements = Elements.of(network);
        live = new boolean[terminals.count()];
        paths = new Graph(live.length);
        for (int index = 0; index < elements.count(); index++) {
            int[] at = elements.get(index).terminals();
            long parted = open[index];
            elements.get(index).paths(elements.setting(index, switching), (a, b) -> {
                if (at[a] >= 0 && at[b] >= 0 && !Element.has(parted, a) && !Element.has(parted, b)) {
                    paths.join(at[a], at[b], 0);
                }
            });
        }
        Connections connections = Connections.of(network);
        int[] sources = IntStream.range(0, connections.count())
                .filter(c -> connections.nameplate(c).role() == Nameplate.Role.SOURCE
                        && network.buses().get(connections.bus(c)).inService())
                .map(connections::from)
                .toArray();
        paths.mark(live, sources);
        IntStream.Builder held = IntStream.builder();
        Arrays.stream(sources).forEach(held);
        for (int bus : switching.gridFormingBuses()) {
            if (network.buses().get(bus).inService() && !anyLive(bus)) {
                int[] phases = terminalsOf(bus).filter(terminals::isPhase).toArray();
                paths.mark(live, phases);
                Arrays.stream(phases).forEach(held);
            }
        }
        references = held.build().toArray();
        unfed = network.multiPhase() ? addReturnPaths(elements) : new int[0];
    }

    /** At a live bus, what is not a phase, or is grounded by a fixed shunt, carries the loads' currents back. */
    private int[] addReturnPaths(Elements elements) {
        IntStream grounded = IntStream.range(elements.firstFixedShunt(), elements.firstSource())
                .flatMap(shunt -> Arrays.stream(elements.get(shunt).terminals()));
        int[] roots = IntStream.concat(IntStream.range(0, live.length).filter(t -> !terminals.isPhase(t)), grounded)
                .filter(t -> t >= 0 && !live[t] && anyLive(terminals.bus(t)))
                .toArray();
        boolean[] fed = live.clone();
        paths.mark(live, roots);
        return IntStream.range(0, live.length).filter(t -> live[t] && !fed[t]).toArray();
    }

    private boolean anyLive(int bus) {
        return terminalsOf(bus).anyMatch(terminal -> live[terminal]);
    }

    private IntStream terminalsOf(int bus) {
        return IntStream.range(terminals.first(bus), terminals.first(bus + 1));
    }
}

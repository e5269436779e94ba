package io.gridgauge.grid.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.NetworkAccess;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.PhaseShunt;
import io.gridgauge.grid.internal.model.PhaseSource;
import io.gridgauge.grid.internal.model.Port;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Numbers the conductors of all buses. A balanced network has one for each bus, under the bus's own index. After the
 * buses' terminals come the inner ones of multi-phase sources, behind their impedances.
 *
 * <p>In a multi-phase network one per unit of voltage is a bus's nominal voltage over √3, and one per unit of power is
 * the network's base power in each conductor, so that the conductors' powers add up.
 */
public final class Terminals {
    private final Network network;
    private final int[] first;
    private final int[] firstInner;
    private final int[] bus;
    private final int[] conductor;

    private Terminals(Network network) {
        this.network = network;
        int buses = network.buses().size();
        Equipment equipment = Equipment.of(network);
        Stream<Port> ports = Stream.of(
                        equipment.branches().stream().flatMap(each -> each.ports().stream()),
                        equipment.shunts().stream().map(PhaseShunt::port),
                        equipment.appliances().stream().map(PhaseAppliance::port),
                        equipment.sources().stream().map(PhaseSource::port))
                .flatMap(Function.identity());
        BitSet[] outer = conductors(ports);
        BitSet[] inner = conductors(equipment.sources().stream().map(PhaseSource::port));
        first = new int[buses + 1];
        firstInner = new int[buses + 1];
        for (int b = 0; b < buses; b++) {
            if (outer[b].isEmpty()) {
                outer[b].set(1);
            }
            first[b + 1] = first[b] + outer[b].cardinality();
        }
        firstInner[0] = first[buses];
        for (int b = 0; b < buses; b++) {
            firstInner[b + 1] = firstInner[b] + inner[b].cardinality();
        }
        conductor = Stream.concat(Arrays.stream(outer), Arrays.stream(inner))
                .flatMapToInt(BitSet::stream)
                .toArray();
        bus = new int[conductor.length];
        for (int b = 0; b < buses; b++) {
            Arrays.fill(bus, first[b], first[b + 1], b);
            Arrays.fill(bus, firstInner[b], firstInner[b + 1], b);
        }
    }

    public static Terminals of(Network network) {
        return NetworkAccess.get().derived(network, Terminals.class, Terminals::new);
    }

    public boolean multiPhase() {
        return network.multiPhase();
    }

    /** How many there are, the inner ones included. */
    public int count() {
        return bus.length;
    }

    public int bus(int terminal) {
        return bus[terminal];
    }

    /** 1, 2 and 3 for the phases a, b and c, 4 for the neutral, or a higher number; 1 in a balanced network. */
    public int conductor(int terminal) {
        return conductor[terminal];
    }

    /** Whether it is one of a, b and c, or the one conductor of a balanced network. */
    public boolean isPhase(int terminal) {
        return Port.isPhase(conductor[terminal]);
    }

    /** The conductor's name in tables; empty in a balanced network. */
    public String label(int terminal) {
        return multiPhase() ? Port.label(conductor[terminal]) : "";
    }

    /** Whether it lies behind a source's impedance. */
    public boolean inner(int terminal) {
        return terminal >= firstInner[0];
    }

    /** A bus's terminals are {@code first(bus)} to {@code first(bus + 1) - 1}, by rising conductor; at least one. */
    public int first(int bus) {
        return first[bus];
    }

    /** As {@link #first}, for the inner terminals of the sources at a bus. */
    public int firstInner(int bus) {
        return firstInner[bus];
    }

    /** The terminal of a bus's conductor; -1 for ground, or if the bus has no such conductor. */
    public int of(int bus, int conductor) {
        return find(first, bus, conductor);
    }

    /** The inner terminal behind a bus's conductor, or -1 if no source feeds that. */
    public int innerOf(int bus, int conductor) {
        return find(firstInner, bus, conductor);
    }

    /** The terminals of a port's conductors, with -1 for ground. */
    public int[] of(Port port) {
        int at = network.busIndex(port.bus());
        return port.conductors().stream().mapToInt(each -> of(at, each)).toArray();
    }

    /** The terminal of a bus's neutral, or -1 if it has none. */
    public int neutral(int bus) {
        return of(bus, Port.NEUTRAL);
    }

    /** The kV in one per unit of a terminal's voltage: to ground if multi-phase, and else line to line. */
    public double baseKv(int bus) {
        return network.buses().get(bus).nominalKv() / (multiPhase() ? Math.sqrt(3) : 1);
    }

    /** The amperes in one per unit of current; NaN if the bus's nominal voltage is unknown. */
    public double baseAmperes(int bus) {
        return network.baseAmperes(bus);
    }

    private int find(int[] starts, int at, int wanted) {
        return Math.max(-1, Arrays.binarySearch(conductor, starts[at], starts[at + 1], wanted));
    }

    private BitSet[] conductors(Stream<Port> ports) {
        BitSet[] byBus = new BitSet[network.buses().size()];
        Arrays.setAll(byBus, b -> new BitSet());
        ports.forEach(port -> port.conductors().stream()
                .filter(each -> each != Port.GROUND)
                .forEach(byBus[network.busIndex(port.bus())]::set));
        return byBus;
    }
}

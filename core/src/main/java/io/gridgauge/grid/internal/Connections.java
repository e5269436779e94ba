package io.gridgauge.grid.internal;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.NetworkAccess;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.PhaseSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The places at which power enters or leaves a network: each lies between two terminals of a bus, or between one and
 * ground. A balanced network has one for each bus, under the bus's own index.
 *
 * <p>A multi-phase bus has one from each phase to its neutral or, without a neutral, to ground, whether or not anything
 * is connected there; then one for each other pair in use, the phases paired as ab, bc and ca. After those of all buses
 * comes one from each inner terminal of a source to ground.
 */
public final class Connections {
    private static final Nameplate NOTHING =
            new Nameplate(Complex.ZERO, Complex.ZERO, false, Nameplate.Role.PLAIN, Double.NaN, Double.NaN);

    private final Network network;
    private final Terminals terminals;
    private final int[] first;
    private final Place[] places;

    private record Place(int from, int to, Nameplate nameplate) {}

    private Connections(Network network) {
        this.network = network;
        terminals = Terminals.of(network);
        int buses = network.buses().size();
        List<List<Place>> byBus = new ArrayList<>();
        for (int bus = 0; bus < buses; bus++) {
            List<Place> atBus = new ArrayList<>();
            for (int t = terminals.first(bus); t < terminals.first(bus + 1) && terminals.isPhase(t); t++) {
                atBus.add(
                        new Place(t, terminals.neutral(bus), network.multiPhase() ? NOTHING : network.nameplate(bus)));
            }
            byBus.add(atBus);
        }
        for (PhaseAppliance appliance : Equipment.of(network).appliances()) {
            int bus = network.busIndex(appliance.port().bus());
            Complex share = new Complex(appliance.kw(), appliance.kvar())
                    .times(1 / (1000 * network.baseMva() * appliance.legs()));
            for (int leg = 0; leg < appliance.legs(); leg++) {
                int a = terminals.of(bus, appliance.from(leg));
                int b = terminals.of(bus, appliance.to(leg));
                if (a != b) {
                    connect(byBus.get(bus), a, b, appliance.generator(), share);
                }
            }
        }
        first = new int[buses + 1];
        for (int bus = 0; bus < buses; bus++) {
            first[bus + 1] = first[bus] + byBus.get(bus).size();
        }
        places = Stream.concat(byBus.stream().flatMap(List::stream), sources()).toArray(Place[]::new);
    }

    public static Connections of(Network network) {
        return NetworkAccess.get().derived(network, Connections.class, Connections::new);
    }

    public int count() {
        return places.length;
    }

    public int bus(int connection) {
        return terminals.bus(from(connection));
    }

    /** The terminal into which its current is injected; never ground. */
    public int from(int connection) {
        return places[connection].from();
    }

    /** The terminal from which its current returns; -1 for ground. */
    public int to(int connection) {
        return places[connection].to();
    }

    /** The sum of all that is connected there, per unit. */
    public Nameplate nameplate(int connection) {
        return places[connection].nameplate();
    }

    /** A bus's connections are {@code first(bus)} to {@code first(bus + 1) - 1}, without those of inner terminals. */
    public int first(int bus) {
        return first[bus];
    }

    /** The connection between two terminals, in either order and with -1 for ground; -1 if there is none. */
    public int between(int a, int b) {
        int terminal = Math.max(a, b);
        if (terminal < 0) {
            return -1;
        }
        int bus = terminals.bus(terminal);
        if (terminals.inner(terminal)) {
            return Math.min(a, b) < 0 ? count() - (terminals.count() - terminal) : -1;
        }
        for (int connection = first[bus]; connection < first[bus + 1]; connection++) {
            if (joins(places[connection], a, b)) {
                return connection;
            }
        }
        return -1;
    }

    /** The connections of an appliance's legs, but for any that is shorted. */
    public int[] of(PhaseAppliance appliance) {
        int bus = network.busIndex(appliance.port().bus());
        return IntStream.range(0, appliance.legs())
                .map(leg -> between(terminals.of(bus, appliance.from(leg)), terminals.of(bus, appliance.to(leg))))
                .filter(connection -> connection >= 0)
                .toArray();
    }

    private void connect(List<Place> atBus, int a, int b, boolean generator, Complex power) {
        int index = 0;
        while (index < atBus.size() && !joins(atBus.get(index), a, b)) {
            index++;
        }
        if (index == atBus.size()) {
            atBus.add(comesFirst(a, b) ? new Place(a, b, NOTHING) : new Place(b, a, NOTHING));
        }
        Place old = atBus.get(index);
        Nameplate more =
                generator ? sum(old.nameplate(), Complex.ZERO, power) : sum(old.nameplate(), power, Complex.ZERO);
        atBus.set(index, new Place(old.from(), old.to(), more));
    }

    private boolean comesFirst(int a, int b) {
        if (a < 0 || b < 0) {
            return b < 0;
        }
        return (terminals.isPhase(a) && terminals.isPhase(b))
                ? terminals.conductor(a) % 3 + 1 == terminals.conductor(b)
                : a < b;
    }

    private Stream<Place> sources() {
        List<Place> inner = new ArrayList<>();
        for (PhaseSource source : Equipment.of(network).sources()) {
            int bus = network.busIndex(source.port().bus());
            double vmPu = source.phaseKv() / terminals.baseKv(bus);
            for (int i = 0; i < source.port().size(); i++) {
                inner.add(new Place(
                        terminals.innerOf(bus, source.port().conductor(i)),
                        -1,
                        new Nameplate(
                                Complex.ZERO, Complex.ZERO, true, Nameplate.Role.SOURCE, vmPu, source.angleRad(i))));
            }
        }
        return inner.stream().sorted(Comparator.comparingInt(Place::from));
    }

    private static boolean joins(Place place, int a, int b) {
        return (place.from() == a && place.to() == b) || (place.from() == b && place.to() == a);
    }

    private static Nameplate sum(Nameplate old, Complex load, Complex generation) {
        return new Nameplate(
                old.load().plus(load),
                old.generation().plus(generation),
                true,
                Nameplate.Role.PLAIN,
                Double.NaN,
                Double.NaN);
    }
}

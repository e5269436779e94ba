package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.NoLoadLevels;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Collects the equipment of a multi-phase network. Each element is checked as it is added, with an {@link
 * InputException} if it does not fit, so what a control refers to must be added before it. A bus comes into being when
 * it is first named, and needs a nominal voltage by the time that the network is built.
 */
public final class MultiPhaseBuilder {
    /** Bounds memory: a three-phase line has 36 entries, and a four-wire one 64. */
    private static final int MAX_MATRIX_ENTRIES = 2_000_000;

    /** These bound the time of a power flow, which solves once more for each of their moves. */
    private static final int MAX_CONTROLS = 2000;

    private static final int MAX_VOLTAGE_HOLDS = 200;

    private final String name;
    private final double baseMva;
    private final Map<String, Bus> buses = new LinkedHashMap<>();
    private final Map<String, PhaseBranch> branches = new LinkedHashMap<>();
    private final Map<String, PhaseShunt> shunts = new LinkedHashMap<>();
    private final List<Disconnector> disconnectors = new ArrayList<>();
    private final List<PhaseAppliance> appliances = new ArrayList<>();
    private final List<PhaseSource> sources = new ArrayList<>();
    private final List<Control> controls = new ArrayList<>();
    private final Map<String, String> names = new HashMap<>();
    private final Map<String, Network.Position> positions = new HashMap<>();
    private final Set<Port> fed = new HashSet<>();
    private final Map<String, BitSet> conductors = new HashMap<>();
    private int matrixEntries;
    private int voltageHolds;

    /** Starts a network in which one per unit of power, in each conductor, is {@code baseMva}. */
    public MultiPhaseBuilder(String name, double baseMva) {
        Network.builder(name, baseMva); // checks both
        this.name = name;
        this.baseMva = baseMva;
    }

    /** Starts a network with the buses of another, and their names and positions. */
    public static MultiPhaseBuilder withBusesOf(Network network) {
        MultiPhaseBuilder builder = new MultiPhaseBuilder(network.name(), network.baseMva());
        for (int bus = 0; bus < network.buses().size(); bus++) {
            String id = network.buses().get(bus).id();
            builder.put(network.buses().get(bus)).name(id, network.busName(bus));
            Network.Position position = network.position(bus);
            if (position != null) {
                builder.position(id, position);
            }
        }
        return builder;
    }

    /** The buses so far, in the order in which they were first named. */
    public List<Bus> buses() {
        return List.copyOf(buses.values());
    }

    /** Adds a bus, or replaces the one of its id. */
    public MultiPhaseBuilder put(Bus bus) {
        buses.put(bus.id(), bus);
        Require.that(buses.size() <= Network.MAX_BUSES, "a network has at most " + Network.MAX_BUSES + " buses");
        return this;
    }

    /** See {@link Network#busName}. A bus that the network does not have is passed over. */
    public MultiPhaseBuilder name(String bus, String displayName) {
        names.put(bus, displayName);
        return this;
    }

    /** See {@link Network#position}. A bus that the network does not have is passed over. */
    public MultiPhaseBuilder position(String bus, Network.Position position) {
        positions.put(bus, position);
        return this;
    }

    /** Adds a branch. One that lies within a single bus, such as a grounding reactor, becomes a fixed shunt. */
    public MultiPhaseBuilder add(PhaseBranch branch) {
        if (branch.fromBus().equals(branch.toBus())) {
            return add(asShunt(branch));
        }
        claim(branch.id(), branches.size());
        countMatrices(1, branch.ports().stream().mapToInt(Port::size).sum());
        branch.ports().forEach(this::mention);
        branches.put(branch.id(), branch);
        return this;
    }

    public MultiPhaseBuilder add(Disconnector disconnector) {
        Require.that(branches.containsKey(disconnector.branch()), "there is no branch " + disconnector.branch());
        requireRoom(disconnectors.size());
        disconnectors.add(disconnector);
        return this;
    }

    public MultiPhaseBuilder add(PhaseShunt shunt) {
        claim(shunt.id(), shunts.size());
        countMatrices(shunt.steps().size(), shunt.port().size());
        mention(shunt.port());
        shunts.put(shunt.id(), shunt);
        return this;
    }

    public MultiPhaseBuilder add(PhaseAppliance appliance) {
        requireRoom(appliances.size());
        voltageHolds += appliance.hold() == null ? 0 : 1;
        Require.that(
                voltageHolds <= MAX_VOLTAGE_HOLDS,
                "at most " + MAX_VOLTAGE_HOLDS + " multi-phase generators can hold a voltage");
        mention(appliance.port());
        appliances.add(appliance);
        return this;
    }

    public MultiPhaseBuilder add(PhaseSource source) {
        requireRoom(sources.size());
        String bus = source.port().bus();
        for (int conductor : source.port().conductors()) {
            Require.that(
                    fed.add(Port.of(bus, conductor)),
                    "conductor " + Port.label(conductor) + " of bus " + bus + " has a source already");
        }
        countMatrices(1, 2 * source.port().size());
        mention(source.port());
        sources.add(source);
        return this;
    }

    public MultiPhaseBuilder add(Control control) {
        Require.that(controls.size() < MAX_CONTROLS, "a network has at most " + MAX_CONTROLS + " controls");
        if (control instanceof Control.Regulator regulator) {
            check(regulator);
        } else if (control instanceof Control.Capacitor capacitor) {
            check(capacitor);
        }
        controls.add(control);
        return this;
    }

    /**
     * Each bus's voltage without load and before any control acts: √3 times that of its first conductor to ground, in
     * kV. A dead bus has what it would with every branch closed, which may still be 0. It needs no nominal voltages, and
     * serves to choose them.
     */
    public Map<String, Double> noLoadKv() {
        Network unscaled =
                build(buses.keySet().stream().map(id -> Bus.of(id, 1)).toList(), List.of());
        return NoLoadLevels.of(unscaled);
    }

    /** The network, which must have a source at a bus in service. */
    public Network build() {
        for (Bus bus : buses.values()) {
            Require.that(bus.nominalKv() > 0, "bus " + bus.id() + " of a multi-phase network needs a nominal voltage");
        }
        for (Control control : controls) {
            if (control instanceof Control.Regulator regulator && regulator.remote() != null) {
                BitSet known = conductors.getOrDefault(regulator.remote().bus(), new BitSet());
                Require.that(
                        regulator.remote().conductors().stream()
                                .allMatch(each -> each == Port.GROUND || known.get(each)),
                        "the regulator of " + regulator.transformer() + " watches a conductor that bus "
                                + regulator.remote().bus() + " lacks");
            }
        }
        return build(buses(), controls);
    }

    private Network build(List<Bus> withVoltages, List<Control> acting) {
        Network.Builder summary = Network.builder(name, baseMva);
        for (Bus bus : withVoltages) {
            summary.add(bus).name(bus.id(), names.getOrDefault(bus.id(), bus.id()));
            Network.Position position = positions.get(bus.id());
            if (position != null) {
                summary.position(bus.id(), position);
            }
        }
        Equipment equipment = new Equipment(
                List.copyOf(branches.values()), List.copyOf(shunts.values()), appliances, sources, acting);
        BalancedSummary.addTo(summary, equipment);
        disconnectors.forEach(summary::add);
        return NetworkAccess.get().build(summary, equipment);
    }

    private void check(Control.Regulator control) {
        if (!(branches.get(control.transformer()) instanceof PhaseTransformer unit) || unit.taps() == null) {
            throw new InputException("there is no transformer " + control.transformer() + " with a tap range");
        }
        Require.within(
                "the watched winding", control.winding() + 1, 1, unit.windings().size());
        requirePhase(control.phase(), unit.phases());
        Port remote = control.remote();
        if (remote != null) {
            Require.that(buses.containsKey(remote.bus()), "there is no bus " + remote.bus());
            Require.that(
                    remote.size() == unit.ports().get(control.winding()).size(),
                    "the watched bus needs as many conductors as the winding");
        }
    }

    private void check(Control.Capacitor control) {
        PhaseShunt shunt = shunts.get(control.shunt());
        Require.that(shunt != null && shunt.switchable(), "there is no switchable shunt " + control.shunt());
        PhaseBranch watched = branches.get(control.branch());
        if (watched == null) {
            throw new InputException("there is no branch " + control.branch());
        }
        Require.within("the watched end", control.port() + 1, 1, watched.ports().size());
        requirePhase(control.phase(), watched.ports().get(control.port()).size());
    }

    private static void requirePhase(int phase, int phases) {
        Require.that(phase >= Control.MEAN && phase < phases, "the watched element has no phase " + (phase + 1));
    }

    private static PhaseShunt asShunt(PhaseBranch branch) {
        Require.that(!(branch instanceof SequenceBranch), "both ends are at bus " + branch.fromBus());
        List<Integer> wires = branch.ports().stream()
                .flatMap(port -> port.conductors().stream())
                .toList();
        ComplexMatrix siemens =
                branch instanceof PhaseLine line ? line.primitive() : ((PhaseTransformer) branch).primitive();
        return new PhaseShunt(
                branch.id(), new Port(branch.fromBus(), wires), List.of(siemens), branch.closed() ? 1 : 0, false);
    }

    private void mention(Port port) {
        if (!buses.containsKey(port.bus())) {
            put(Bus.of(port.bus(), 0));
        }
        BitSet known = conductors.computeIfAbsent(port.bus(), bus -> new BitSet());
        port.conductors().stream().filter(each -> each != Port.GROUND).forEach(known::set);
        Require.that(
                known.cardinality() <= Port.MAX_CONDUCTORS, "a bus has at most " + Port.MAX_CONDUCTORS + " conductors");
    }

    private void countMatrices(int count, int wires) {
        Require.that(wires < Long.SIZE, "an element has at most " + (Long.SIZE - 1) + " wires");
        matrixEntries += count * wires * wires;
        Require.that(
                matrixEntries <= MAX_MATRIX_ENTRIES,
                "the elements' admittance matrices have at most " + MAX_MATRIX_ENTRIES + " entries in all");
    }

    private void claim(String id, int count) {
        requireRoom(count);
        Require.that(!branches.containsKey(id) && !shunts.containsKey(id), "there is already a branch or shunt " + id);
    }

    private static void requireRoom(int count) {
        Require.that(
                count < Network.MAX_ELEMENTS, "a network has at most " + Network.MAX_ELEMENTS + " elements of a kind");
    }
}

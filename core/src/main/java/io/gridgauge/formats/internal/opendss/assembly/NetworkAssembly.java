package io.gridgauge.formats.internal.opendss.assembly;

import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.elements.CircuitSnapshot;
import io.gridgauge.formats.internal.opendss.elements.DssGenerator;
import io.gridgauge.formats.internal.opendss.elements.DssLine;
import io.gridgauge.formats.internal.opendss.elements.DssLoad;
import io.gridgauge.formats.internal.opendss.elements.DssPvSystem;
import io.gridgauge.formats.internal.opendss.elements.DssReactor;
import io.gridgauge.formats.internal.opendss.elements.DssSource;
import io.gridgauge.formats.internal.opendss.elements.DssStorage;
import io.gridgauge.formats.internal.opendss.elements.OpenWires;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.Port;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes the network of a circuit at one moment. */
public final class NetworkAssembly {
    private static final double BASE_MVA = 1;

    private final CircuitSnapshot snapshot;
    private final MultiPhaseBuilder network;
    private final SwitchOperations switching;
    private final ControlAssembly controls;
    private final Map<String, PhaseBranch> branches = new LinkedHashMap<>();
    private final Map<String, Double> sourceKv = new LinkedHashMap<>();

    public NetworkAssembly(CircuitSnapshot snapshot, String name) {
        this.snapshot = snapshot;
        network = new MultiPhaseBuilder(name, BASE_MVA);
        switching = new SwitchOperations(snapshot);
        controls = new ControlAssembly(snapshot);
    }

    public Network build() {
        return build(0);
    }

    /** Builds it on behalf of so many later moments, which need to know where its controls settle. */
    Network build(int depth) {
        snapshot.objects().forEach(object -> at(object, () -> refuseIfUnsupported(object)));
        controls.recallEarlierSolution(depth);
        withoutLoad();
        addSpareEquipment();
        Map<String, Double> bases = VoltageBases.of(snapshot, this);
        snapshot.useBases(bases);
        Set<Port> wired = wiredConductors();
        eachEnabled(object -> {
            for (PhaseAppliance appliance : appliances(object)) {
                network.add(appliance);
                checkConnection(object, appliance, wired);
            }
        });
        for (Bus bus : network.buses()) {
            network.put(snapshot.options().bus(bus.id(), snapshot.baseKv(bus.id())));
        }
        snapshot.circuit()
                .positions()
                .forEach((bus, at) -> network.position(bus, new Network.Position(at.x(), at.y())));
        controls.addTo(network, branches);
        return network.build();
    }

    /** Adds the sources, branches and shunts that are enabled. */
    MultiPhaseBuilder withoutLoad() {
        eachEnabled(object -> {
            switch (object.objectClass()) {
                case VSOURCE -> {
                    DssSource source = new DssSource(object, snapshot);
                    source.source(switching.of(object)).ifPresent(made -> {
                        network.add(made);
                        sourceKv.put(made.port().bus(), source.ratedKv());
                    });
                }
                case LINE -> add(new DssLine(object, snapshot).line(switching.of(object)));
                case TRANSFORMER -> add(controls.transformer(object).transformer(switching.of(object)));
                case REACTOR -> new DssReactor(object, snapshot).addTo(network, switching.of(object), this::add);
                case CAPACITOR -> controls.capacitor(object).addTo(network, switching.of(object), this::add);
                default -> {}
            }
        });
        return network;
    }

    List<String> buses() {
        return network.buses().stream().map(Bus::id).toList();
    }

    Map<String, Double> ratedKv() {
        return RatedVoltages.of(sourceKv, branches.values());
    }

    /** Does some work, and names the object in a complaint that has no place yet. */
    static void at(ScriptObject object, Runnable work) {
        try {
            work.run();
        } catch (InputException e) {
            throw ScriptObject.hasPlace(e) ? e : e.at(object.place());
        }
    }

    private void eachEnabled(Consumer<ScriptObject> action) {
        snapshot.objects()
                .filter(object ->
                        object.objectClass().role() == ObjectClass.Role.ELEMENT && object.isEnabled(snapshot.moment()))
                .forEach(object -> at(object, () -> action.accept(object)));
    }

    private void refuseIfUnsupported(ScriptObject object) {
        ObjectClass.Role role = object.objectClass().role();
        boolean acts = role == ObjectClass.Role.UNSUPPORTED_ELEMENT
                || (role == ObjectClass.Role.UNSUPPORTED_CONTROL
                        && (snapshot.options().controlsOn()
                                || snapshot.circuit().controlledSolutionBefore(snapshot.moment())
                                        > object.line().order()));
        if (acts && object.isEnabled(snapshot.moment())) {
            throw new InputException("this class of objects is not supported; to do without it, add 'Disable "
                    + object.objectClass().label() + ".*' to the end of the script");
        }
    }

    private void add(PhaseBranch branch) {
        network.add(branch);
        if (!branch.fromBus().equals(branch.toBus())) {
            branches.put(branch.id(), branch);
        }
    }

    /**
     * Many files have their ties as disabled lines. One between two buses of the circuit is kept as an open branch, which
     * a reading can close. Whatever is wrong with it blocks nothing.
     */
    private void addSpareEquipment() {
        Set<Port> wired = wiredConductors();
        for (ScriptObject object : snapshot.circuit().objects(ObjectClass.LINE)) {
            if (object.line().order() > snapshot.moment() || object.isEnabled(snapshot.moment())) {
                continue;
            }
            try {
                PhaseLine line = new DssLine(object, snapshot).line(OpenWires.NONE);
                if (!line.fromBus().equals(line.toBus())
                        && line.ports().stream().allMatch(port -> isWired(port, wired))) {
                    add(new PhaseLine(
                            line.id(),
                            line.from(),
                            line.to(),
                            line.ohms(),
                            line.siemens(),
                            line.amperes(),
                            line.isSwitch(),
                            false,
                            List.of()));
                }
            } catch (InputException e) {
                snapshot.remark(object, "this disabled line cannot be read, so no reading can close it");
            }
        }
    }

    private List<PhaseAppliance> appliances(ScriptObject object) {
        return switch (object.objectClass()) {
            case LOAD -> {
                DssLoad load = new DssLoad(object, snapshot);
                load.grounding().ifPresent(network::add);
                yield load.appliances(switching.of(object));
            }
            case GENERATOR -> new DssGenerator(object, snapshot).appliances(switching.of(object));
            case PVSYSTEM -> new DssPvSystem(object, snapshot).appliances(switching.of(object));
            case STORAGE -> new DssStorage(object, snapshot).appliances(switching.of(object));
            default -> List.of();
        };
    }

    /** Remarks on two slips that OpenDSS takes in silence: a phase that the bus lacks, and a wrong rated voltage. */
    private void checkConnection(ScriptObject object, PhaseAppliance appliance, Set<Port> wired) {
        Port port = appliance.port();
        boolean betweenPhases = Port.isPhase(appliance.from(0)) && Port.isPhase(appliance.to(0));
        double legKv = snapshot.baseKv(port.bus()) / (betweenPhases ? 1 : Math.sqrt(3));
        if (!isWired(new Port(port.bus(), port.conductors().subList(0, appliance.legs())), wired)) {
            snapshot.remark(object, "it is on a bus or a phase that no line or transformer reaches");
        } else if (VoltageBases.isFar(appliance.legKv(), legKv)) {
            snapshot.remark(
                    object,
                    "its kV is far from its bus's voltage, so a power flow takes it for an impedance, as"
                            + " OpenDSS does; kV is between lines, but for one phase it is across the element");
        }
    }

    /** Each conductor that a branch or a source is on, as a port of its own. */
    private Set<Port> wiredConductors() {
        Stream<Port> sources = sourceKv.keySet().stream().map(bus -> Port.of(bus, 1, 2, 3));
        return Stream.concat(sources, branches.values().stream().flatMap(branch -> branch.ports().stream()))
                .flatMap(port -> port.conductors().stream().map(conductor -> Port.of(port.bus(), conductor)))
                .collect(Collectors.toSet());
    }

    private static boolean isWired(Port port, Set<Port> wired) {
        return port.conductors().stream()
                .allMatch(each -> each == Port.GROUND || wired.contains(Port.of(port.bus(), each)));
    }
}

package io.gridgauge.grid.internal;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.PhaseShunt;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.Require;
import io.gridgauge.grid.internal.model.SequenceBranch;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Makes changed copies of a network. Buses and branches keep their indices. */
public final class NetworkEdits {
    private NetworkEdits() {}

    /**
     * The network with corrections, switches, taps and shunt steps made part of it. Its controls are dropped, so that it
     * stays in that state. Which generators form a grid is not kept.
     */
    public static Network corrected(Network network, Correction[] byBranch, Switching switching) {
        int branches = network.branches().size();
        List<Disconnector> disconnectors = IntStream.range(
                        0, network.disconnectors().size())
                .mapToObj(i -> {
                    Disconnector old = network.disconnectors().get(i);
                    return new Disconnector(old.id(), old.branch(), old.end(), switching.closed(branches + i));
                })
                .toList();
        if (!network.multiPhase()) {
            Network.Builder builder = withBusesOf(network, true);
            for (int i = 0; i < branches; i++) {
                builder.add(byBranch[i].applyTo(network.branches().get(i), switching.closed(i), switching.tap(i)));
            }
            disconnectors.forEach(builder::add);
            return withAppliances(builder, network, switching).build();
        }
        Equipment old = Equipment.of(network);
        List<PhaseShunt> shunts = new ArrayList<>(old.shunts());
        for (int i = 0; i < Switching.shuntCount(network); i++) {
            PhaseShunt shunt = shunts.get(i);
            shunts.set(i, new PhaseShunt(shunt.id(), shunt.port(), shunt.steps(), switching.steps(i), true));
        }
        List<PhaseBranch> changed = IntStream.range(0, branches)
                .mapToObj(i -> corrected(
                        old.branches().get(i), byBranch[i], network.baseMva(), switching.closed(i), switching.tap(i)))
                .toList();
        return rebuild(
                network, new Equipment(changed, shunts, old.appliances(), old.sources(), List.of()), disconnectors);
    }

    /** The network with one more load of constant power, per unit; a negative one generates. */
    public static Network withLoad(Network network, int connection, Complex pu) {
        Connections connections = Connections.of(network);
        String bus = network.buses().get(connections.bus(connection)).id();
        Complex mva = pu.times(network.baseMva());
        if (!network.multiPhase()) {
            Network.Builder builder = withBranchesOf(network, true);
            return withAppliances(builder, network, Switching.of(network))
                    .add(Appliance.Load.of(bus, mva.re(), mva.im()))
                    .build();
        }
        Terminals terminals = Terminals.of(network);
        int to = connections.to(connection);
        Port port = Port.of(
                bus, terminals.conductor(connections.from(connection)), to < 0 ? Port.GROUND : terminals.conductor(to));
        double kv =
                terminals.baseKv(connections.bus(connection)) * (Port.isPhase(port.conductor(1)) ? Math.sqrt(3) : 1);
        List<PhaseAppliance> appliances = new ArrayList<>(Equipment.of(network).appliances());
        appliances.add(PhaseAppliance.load("found", port, Wiring.WYE, 1000 * mva.re(), 1000 * mva.im(), kv));
        return withAppliances(network, appliances);
    }

    /** A multi-phase network with the loads and generators on one conductor of a bus moved to another, and back. */
    public static Network withPhasesSwapped(Network network, int bus, int conductorA, int conductorB) {
        String id = network.buses().get(bus).id();
        Map<Integer, Integer> swap =
                conductorA == conductorB ? Map.of() : Map.of(conductorA, conductorB, conductorB, conductorA);
        List<PhaseAppliance> appliances = new ArrayList<>(Equipment.of(network).appliances());
        appliances.replaceAll(old -> old.port().bus().equals(id)
                ? new PhaseAppliance(
                        old.id(),
                        old.generator(),
                        new Port(
                                id,
                                old.port().conductors().stream()
                                        .map(c -> swap.getOrDefault(c, c))
                                        .toList()),
                        old.wiring(),
                        old.kw(),
                        old.kvar(),
                        old.legKv(),
                        old.response(),
                        old.hold())
                : old);
        return withAppliances(network, appliances);
    }

    /** The network with the end of a branch that is at one bus moved to another. */
    public static Network withEndMoved(Network network, int branch, int bus, int newBus) {
        BranchEnds ends = new BranchEnds(
                network.buses().get(bus).id(), network.buses().get(newBus).id());
        if (network.multiPhase()) {
            Equipment old = Equipment.of(network);
            List<PhaseBranch> branches = new ArrayList<>(old.branches());
            branches.set(branch, ends.moved(branches.get(branch)));
            return rebuild(
                    network,
                    new Equipment(branches, old.shunts(), old.appliances(), old.sources(), old.controls()),
                    network.disconnectors());
        }
        List<Branch> branches = new ArrayList<>(network.branches());
        branches.set(branch, ends.moved(branches.get(branch)));
        Network.Builder builder = withBusesOf(network, true);
        branches.forEach(builder::add);
        network.disconnectors().forEach(builder::add);
        return withAppliances(builder, network, Switching.of(network)).build();
    }

    /** A balanced network as release 1 knows it: without names and positions, and with its banks as fixed shunts. */
    public static Network plain(Network network) {
        Network.Builder builder = withBranchesOf(network, false);
        network.appliances().forEach(builder::add);
        return builder.build();
    }

    private static PhaseBranch corrected(
            PhaseBranch branch, Correction correction, double baseMva, boolean closed, double tap) {
        if (branch instanceof PhaseLine line) {
            return new PhaseLine(
                    line.id(),
                    line.from(),
                    line.to(),
                    line.ohms().times(correction.impedance()),
                    line.siemens(),
                    line.amperes(),
                    line.isSwitch(),
                    closed,
                    line.parted());
        }
        if (branch instanceof PhaseTransformer unit) {
            return correction.applyTo(unit, baseMva, closed, tap);
        }
        SequenceBranch sequences = correction.applyTo((SequenceBranch) branch);
        return new SequenceBranch(
                Correction.NONE.applyTo(sequences.positive(), closed, tap),
                sequences.zeroSeries(),
                sequences.zeroFromShunt(),
                sequences.zeroToShunt());
    }

    /** The network without the loads of a bus. Its generators and shunts stay. */
    public static Network withoutLoads(Network network, String bus) {
        if (network.multiPhase()) {
            return withAppliances(
                    network,
                    Equipment.of(network).appliances().stream()
                            .filter(each ->
                                    each.generator() || !each.port().bus().equals(bus))
                            .toList());
        }
        Network.Builder builder = withBranchesOf(network, true);
        for (int i = 0; i < network.appliances().size(); i++) {
            Appliance appliance = network.appliances().get(i);
            ShuntBank bank = network.bank(i);
            if (bank != null) {
                builder.add(bank);
            } else if (!(appliance instanceof Appliance.Load && appliance.bus().equals(bus))) {
                builder.add(appliance);
            }
        }
        return builder.build();
    }

    private static Network withAppliances(Network network, List<PhaseAppliance> appliances) {
        Equipment old = Equipment.of(network);
        Require.that(network.multiPhase(), "a balanced network has no phases");
        return rebuild(
                network,
                new Equipment(old.branches(), old.shunts(), appliances, old.sources(), old.controls()),
                network.disconnectors());
    }

    private static Network rebuild(Network network, Equipment equipment, List<Disconnector> disconnectors) {
        MultiPhaseBuilder builder = MultiPhaseBuilder.withBusesOf(network);
        equipment.branches().forEach(builder::add);
        disconnectors.forEach(builder::add);
        equipment.shunts().forEach(builder::add);
        equipment.appliances().forEach(builder::add);
        equipment.sources().forEach(builder::add);
        equipment.controls().forEach(builder::add);
        return builder.build();
    }

    private static Network.Builder withBusesOf(Network network, boolean labelled) {
        Network.Builder builder = Network.builder(network.name(), network.baseMva());
        for (int bus = 0; bus < network.buses().size(); bus++) {
            String id = network.buses().get(bus).id();
            builder.add(network.buses().get(bus)).name(id, labelled ? network.busName(bus) : id);
            Network.Position position = network.position(bus);
            if (labelled && position != null) {
                builder.position(id, position);
            }
        }
        return builder;
    }

    private static Network.Builder withBranchesOf(Network network, boolean labelled) {
        Network.Builder builder = withBusesOf(network, labelled);
        network.branches().forEach(builder::add);
        network.disconnectors().forEach(builder::add);
        return builder;
    }

    /** A shunt without an id that is switched out stays, with no power. */
    private static Network.Builder withAppliances(Network.Builder builder, Network network, Switching switching) {
        int shunt = 0;
        for (int i = 0; i < network.appliances().size(); i++) {
            if (network.appliances().get(i) instanceof Appliance.Shunt) {
                ShuntBank bank = Shunts.of(network).banks().get(shunt);
                int steps = switching.steps(shunt++);
                if (network.bank(i) == null) {
                    builder.add(bank.shunt(steps));
                } else {
                    builder.add(new ShuntBank(bank.id(), bank.step(), bank.steps(), steps));
                }
            } else {
                builder.add(network.appliances().get(i));
            }
        }
        return builder;
    }
}

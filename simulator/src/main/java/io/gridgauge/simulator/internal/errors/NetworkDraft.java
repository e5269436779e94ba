package io.gridgauge.simulator.internal.errors;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.NetworkEdits;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.SequenceBranch;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Changes to a balanced or multi-phase network. Buses and branches keep their indices. */
final class NetworkDraft {
    private final Correction[] corrections;
    /** Controllers settle under the true loads, and the file then has their taps where they truly stand. */
    private final Switching switching;

    private Network network;

    NetworkDraft(Network original) {
        network = original;
        switching = Switching.of(original);
        corrections = new Correction[original.branches().size()];
        Arrays.fill(corrections, Correction.NONE);
    }

    /** With every change but those to the branches' values. */
    Network structure() {
        return network;
    }

    Network build() {
        return NetworkEdits.corrected(network, corrections, switching);
    }

    Correction correction(int branch) {
        return corrections[branch];
    }

    /** Multiplies a branch's impedance and ratio, and adds to its magnetising admittance. */
    void correct(int branch, double impedance, double ratio, Complex shunt) {
        Correction old = corrections[branch];
        corrections[branch] = new Correction(
                old.impedance() * impedance, old.ratio() * ratio, old.shunt().plus(shunt));
    }

    void swapPhases(int bus, int conductor, int other) {
        network = NetworkEdits.withPhasesSwapped(network, bus, conductor, other);
    }

    void removeLoads(String bus) {
        rebuild(bus, -1, UnaryOperator.identity());
    }

    /** Moves the end of a line or switch that is at one bus to another. */
    void moveEnd(int branch, String bus, String newBus) {
        rebuild("", branch, end -> end.equals(bus) ? newBus : end);
    }

    private void rebuild(String unloadedBus, int movedBranch, UnaryOperator<String> move) {
        network = network.multiPhase()
                ? rebuildPhases(unloadedBus, movedBranch, move)
                : rebuildBalanced(unloadedBus, movedBranch, move);
    }

    private Network rebuildBalanced(String unloadedBus, int movedBranch, UnaryOperator<String> move) {
        Network.Builder builder = Network.builder(network.name(), network.baseMva());
        for (int bus = 0; bus < network.buses().size(); bus++) {
            String id = network.buses().get(bus).id();
            builder.add(network.buses().get(bus)).name(id, network.busName(bus));
            Optional.ofNullable(network.position(bus)).ifPresent(position -> builder.position(id, position));
        }
        for (int i = 0; i < corrections.length; i++) {
            builder.add(
                    i == movedBranch
                            ? moved(network.branches().get(i), move)
                            : network.branches().get(i));
        }
        network.disconnectors().forEach(builder::add);
        for (int i = 0; i < network.appliances().size(); i++) {
            Appliance appliance = network.appliances().get(i);
            ShuntBank bank = network.bank(i);
            if (bank != null) {
                builder.add(bank);
            } else if (!(appliance instanceof Appliance.Load && appliance.bus().equals(unloadedBus))) {
                builder.add(appliance);
            }
        }
        return builder.build();
    }

    private Network rebuildPhases(String unloadedBus, int movedBranch, UnaryOperator<String> move) {
        Equipment equipment = Equipment.of(network);
        MultiPhaseBuilder builder = MultiPhaseBuilder.withBusesOf(network);
        for (int i = 0; i < corrections.length; i++) {
            builder.add(
                    i == movedBranch
                            ? moved(equipment.branches().get(i), move)
                            : equipment.branches().get(i));
        }
        network.disconnectors().forEach(builder::add);
        equipment.shunts().forEach(builder::add);
        equipment.appliances().stream()
                .filter(each -> each.generator() || !each.port().bus().equals(unloadedBus))
                .forEach(builder::add);
        equipment.sources().forEach(builder::add);
        return builder.build();
    }

    private static Branch moved(Branch old, UnaryOperator<String> move) {
        String from = move.apply(old.from());
        String to = move.apply(old.to());
        return old instanceof Branch.Switch
                ? new Branch.Switch(old.id(), from, to, old.section(), old.rating(), old.closed())
                : new Branch.Line(old.id(), from, to, old.section(), old.rating(), old.closed());
    }

    private static PhaseBranch moved(PhaseBranch branch, UnaryOperator<String> move) {
        if (branch instanceof SequenceBranch old) {
            return new SequenceBranch(
                    moved(old.positive(), move), old.zeroSeries(), old.zeroFromShunt(), old.zeroToShunt());
        }
        PhaseLine old = (PhaseLine) branch;
        return new PhaseLine(
                old.id(),
                new Port(move.apply(old.from().bus()), old.from().conductors()),
                new Port(move.apply(old.to().bus()), old.to().conductors()),
                old.ohms(),
                old.siemens(),
                old.amperes(),
                old.isSwitch(),
                old.closed(),
                old.parted());
    }
}

package io.gridgauge.simulator.internal.errors;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.NetworkEdits;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import java.util.Arrays;
import java.util.Optional;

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

    /** Moves the end of a branch that is at one bus to another. */
    void moveEnd(int branch, int bus, int newBus) {
        network = NetworkEdits.withEndMoved(network, branch, bus, newBus);
    }

    void removeLoads(String bus) {
        network = network.multiPhase() ? withoutPhaseLoads(bus) : withoutLoads(bus);
    }

    private Network withoutLoads(String unloadedBus) {
        Network.Builder builder = Network.builder(network.name(), network.baseMva());
        for (int bus = 0; bus < network.buses().size(); bus++) {
            String id = network.buses().get(bus).id();
            builder.add(network.buses().get(bus)).name(id, network.busName(bus));
            Optional.ofNullable(network.position(bus)).ifPresent(position -> builder.position(id, position));
        }
        network.branches().forEach(builder::add);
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

    private Network withoutPhaseLoads(String unloadedBus) {
        Equipment equipment = Equipment.of(network);
        MultiPhaseBuilder builder = MultiPhaseBuilder.withBusesOf(network);
        equipment.branches().forEach(builder::add);
        network.disconnectors().forEach(builder::add);
        equipment.shunts().forEach(builder::add);
        equipment.appliances().stream()
                .filter(each -> each.generator() || !each.port().bus().equals(unloadedBus))
                .forEach(builder::add);
        equipment.sources().forEach(builder::add);
        return builder.build();
    }
}

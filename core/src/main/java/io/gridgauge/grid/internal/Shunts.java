package io.gridgauge.grid.internal;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.NetworkAccess;
import io.gridgauge.grid.internal.model.PhaseShunt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A network's switchable shunts, as banks: every shunt of a balanced network, and the capacitors and reactors of a
 * multi-phase one. One without an id of its own is a single step, and goes by the id of its bus. The step of a
 * multi-phase bank gives only the bus; its admittance is in the network's {@link Equipment}.
 */
public final class Shunts {
    private final List<ShuntBank> banks = new ArrayList<>();
    private final Map<String, Integer> byId = new HashMap<>();
    private final int[] firstAtBus;

    private Shunts(Network network) {
        for (PhaseShunt shunt : Equipment.of(network).shunts()) {
            if (shunt.switchable()) {
                Appliance.Shunt place = new Appliance.Shunt(shunt.port().bus(), 0, 0);
                byId.put(shunt.id(), banks.size());
                banks.add(new ShuntBank(shunt.id(), place, shunt.steps().size(), shunt.stepsOn()));
            }
        }
        for (int i = 0; i < network.appliances().size() && !network.multiPhase(); i++) {
            if (network.appliances().get(i) instanceof Appliance.Shunt shunt) {
                ShuntBank bank = network.bank(i);
                if (bank != null) {
                    byId.put(bank.id(), banks.size());
                }
                banks.add(bank != null ? bank : new ShuntBank(shunt.bus(), shunt, 1, 1));
            }
        }
        firstAtBus = new int[network.buses().size()];
        Arrays.fill(firstAtBus, -1);
        for (int shunt = banks.size() - 1; shunt >= 0; shunt--) {
            firstAtBus[network.busIndex(banks.get(shunt).step().bus())] = shunt;
        }
    }

    public static Shunts of(Network network) {
        return NetworkAccess.get().derived(network, Shunts.class, Shunts::new);
    }

    public List<ShuntBank> banks() {
        return Collections.unmodifiableList(banks);
    }

    int withId(String id) {
        return byId.getOrDefault(id, -1);
    }

    int firstAt(int bus) {
        return bus < 0 ? -1 : firstAtBus[bus];
    }
}

package io.gridgauge.grid.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import java.util.LinkedHashMap;
import java.util.Map;

/** Finds the voltage level of each bus of a multi-phase network, from which nominal voltages can be chosen. */
public final class NoLoadLevels {
    private NoLoadLevels() {}

    /** See {@link MultiPhaseBuilder#noLoadKv}. */
    public static Map<String, Double> of(Network network) {
        Switching switching = Switching.of(network);
        Circuit asFiled = Circuit.of(network, switching);
        for (int device = 0; device < Switching.deviceCount(network); device++) {
            switching = switching.withClosed(device, true);
        }
        Circuit allClosed = Circuit.of(network, switching);
        Map<String, Double> levels = new LinkedHashMap<>();
        for (int bus = 0; bus < network.buses().size(); bus++) {
            double vm = firstVoltage(asFiled, bus);
            levels.put(
                    network.buses().get(bus).id(),
                    (vm > 0 ? vm : firstVoltage(allClosed, bus))
                            * network.buses().get(bus).nominalKv());
        }
        return levels;
    }

    private static double firstVoltage(Circuit circuit, int bus) {
        Terminals terminals = Terminals.of(circuit.network());
        for (int terminal = terminals.first(bus); terminal < terminals.first(bus + 1); terminal++) {
            if (circuit.nodeOf(terminal) >= 0) {
                return circuit.startVm(circuit.nodeOf(terminal));
            }
        }
        return 0;
    }
}

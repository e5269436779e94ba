package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Network;
import java.util.Comparator;
import java.util.List;

/**
 * What a multi-phase network consists of. The network's own branches and appliances are a summary of it.
 *
 * @param branches in the order of the network's
 * @param shunts the switchable ones first
 */
public record Equipment(
        List<PhaseBranch> branches,
        List<PhaseShunt> shunts,
        List<PhaseAppliance> appliances,
        List<PhaseSource> sources,
        List<Control> controls) {
    /** That of a balanced network. */
    public static final Equipment NONE = new Equipment(List.of(), List.of(), List.of(), List.of(), List.of());

    public Equipment {
        branches = List.copyOf(branches);
        shunts = shunts.stream()
                .sorted(Comparator.comparing(shunt -> !shunt.switchable()))
                .toList();
        appliances = List.copyOf(appliances);
        sources = List.copyOf(sources);
        controls = List.copyOf(controls);
    }

    public static Equipment of(Network network) {
        return NetworkAccess.get().equipment(network);
    }
}

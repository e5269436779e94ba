package io.gridgauge.estimation.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** The circuits of a network's most recently used switching states. */
public final class Circuits implements Function<Switching, Circuit> {
    private static final int KEPT = 8;

    private final Network network;
    private final Map<Switching, Circuit> byLastUse = new LinkedHashMap<>(2 * KEPT, 0.75f, true);

    public Circuits(Network network) {
        this.network = network;
    }

    @Override
    public Circuit apply(Switching switching) {
        Circuit circuit = byLastUse.computeIfAbsent(switching, state -> Circuit.of(network, state));
        if (byLastUse.size() > KEPT) {
            byLastUse.remove(byLastUse.keySet().iterator().next());
        }
        return circuit;
    }
}

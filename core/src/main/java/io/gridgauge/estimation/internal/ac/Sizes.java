package io.gridgauge.estimation.internal.ac;

import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How large a network's powers are, by its nameplates. Every variance is scaled by these, never by the MVA base. */
public final class Sizes {
    /** With no nameplate anywhere, a bus is taken to be of this many MVA until readings say otherwise. */
    private static final double UNRATED_MVA = 1;

    private final double[] ofBus;
    private final double total;
    private final boolean rated;

    public Sizes(Network network) {
        double[] plates = IntStream.range(0, network.buses().size())
                .mapToObj(network::nameplate)
                .mapToDouble(plate -> plate.load().abs() + plate.generation().abs())
                .toArray();
        rated = Arrays.stream(plates).anyMatch(size -> size > 0);
        double typical =
                Arrays.stream(plates).filter(size -> size > 0).average().orElse(UNRATED_MVA / network.baseMva());
        ofBus = new double[plates.length];
        for (int bus = 0; bus < plates.length; bus++) {
            Nameplate plate = network.nameplate(bus);
            boolean unrated = plates[bus] == 0 && plate.connected() && plate.role() != Nameplate.Role.SOURCE;
            ofBus[bus] = unrated ? typical : plates[bus];
        }
        total = Math.max(typical, Arrays.stream(ofBus).sum());
    }

    /** Apparent power, per unit. A load or generator with no rating counts as an average one. */
    public double of(int bus) {
        return ofBus[bus];
    }

    public double total() {
        return total;
    }

    /** Whether the network gives any nameplate at all. */
    boolean rated() {
        return rated;
    }
}

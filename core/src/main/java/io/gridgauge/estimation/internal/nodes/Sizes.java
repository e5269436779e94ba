package io.gridgauge.estimation.internal.nodes;

import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Connections;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How large a network's powers are, by its nameplates. Every variance is scaled by these, never by the MVA base. */
public final class Sizes {
    private final Nameplate[] plates;
    private final double[] sizes;
    private final boolean[] inUse;
    private final double typical;
    private final double total;
    private final boolean rated;

    /** By the network's own nameplates. */
    public Sizes(Network network) {
        this(platesOf(network), network.baseMva());
    }

    /** By these nameplates, one for each connection. */
    public Sizes(Nameplate[] plates, double baseMva) {
        this.plates = plates;
        sizes = Arrays.stream(plates)
                .mapToDouble(plate -> plate.load().abs() + plate.generation().abs())
                .toArray();
        rated = Arrays.stream(sizes).anyMatch(size -> size > 0);
        typical = Arrays.stream(sizes).filter(size -> size > 0).average().orElse(Tuning.Loads.UNRATED_MVA / baseMva);
        inUse = new boolean[plates.length];
        for (int c = 0; c < plates.length; c++) {
            inUse[c] = plates[c].connected();
            sizes[c] = unrated(c) ? typical : sizes[c];
        }
        total = Math.max(typical, Arrays.stream(sizes).sum());
    }

    public static Nameplate[] platesOf(Network network) {
        Connections connections = Connections.of(network);
        return IntStream.range(0, connections.count())
                .mapToObj(connections::nameplate)
                .toArray(Nameplate[]::new);
    }

    public int count() {
        return plates.length;
    }

    public Nameplate plate(int connection) {
        return plates[connection];
    }

    /** Apparent power, per unit. A load or generator with no rating counts as an average one. */
    public double of(int connection) {
        return sizes[connection];
    }

    /** Whether a load or a generator is there whose size the file does not give. */
    public boolean unrated(int connection) {
        Nameplate plate = plates[connection];
        return plate.connected()
                && plate.role() != Nameplate.Role.SOURCE
                && plate.load().isZero()
                && plate.generation().isZero();
    }

    /** By connection, whether anything is connected. Shared: do not write to it. */
    public boolean[] inUse() {
        return inUse;
    }

    /** Of an average customer. */
    public double typical() {
        return typical;
    }

    public double total() {
        return total;
    }

    /** Whether the network gives any nameplate at all. */
    public boolean rated() {
        return rated;
    }
}

package io.gridgauge.estimation.internal.paper;

import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.solver.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where each bus's quantities stand in a slice of the tensor. Its M <em>sites</em> are the buses that are not sources,
 * live or not, so that switching never changes the shape.
 *
 * <p>Entries are per unit. Powers are on the network's own MVA base unless that is absurdly large for it, as 100 MVA is
 * for a low-voltage network. Every atom puts ±λ on every power, and on such a base that swings the voltages so far that
 * the solver barely moves. The base is then divided by the least power of ten that cures this.
 */
public final class TensorLayout {
    /** The quantities in the paper's order. The SCADA tensor has only the last three. */
    public enum Row {
        RE_V(5),
        IM_V(4),
        VM(3),
        P(2),
        Q(1);

        private final int fromEnd;

        Row(int fromEnd) {
            this.fromEnd = fromEnd;
        }
    }

    /** The most that one unit of p and of q at every site may move a voltage. The 33-bus system comes to 11. */
    private static final double MAX_SWING_PU = 30;

    private final int quantities;
    private final double powerScale;
    private final int[] busOf;
    private final int[] siteOf;

    private TensorLayout(Network network, int quantities, double powerScale) {
        this.quantities = quantities;
        this.powerScale = powerScale;
        busOf = IntStream.range(0, network.buses().size())
                .filter(bus -> network.nameplate(bus).role() != Nameplate.Role.SOURCE)
                .toArray();
        siteOf = new int[network.buses().size()];
        Arrays.fill(siteOf, -1);
        for (int site = 0; site < busOf.length; site++) {
            siteOf[busOf[site]] = site;
        }
    }

    /** Re v, Im v, |v|, p and q. */
    public static TensorLayout full(Network network) {
        return new TensorLayout(network, 5, powerScale(network));
    }

    /** |v|, p and q. */
    static TensorLayout scada(Network network) {
        return new TensorLayout(network, 3, powerScale(network));
    }

    private static double powerScale(Network network) {
        double swing = new Linearisation(Circuit.of(network), new TensorLayout(network, 5, 1)).largestSwing();
        double scale = 1;
        while (Double.isFinite(swing) && swing > MAX_SWING_PU * scale) {
            scale *= 10;
        }
        return scale;
    }

    public int sites() {
        return busOf.length;
    }

    public int bus(int site) {
        return busOf[site];
    }

    /** A network of sources alone gets one unused site, since a tensor cannot be empty. */
    public Shape shape(int times) {
        return new Shape(times, quantities, Math.max(1, sites()));
    }

    public int sliceSize() {
        return quantities * Math.max(1, sites());
    }

    public int index(Row row, int site) {
        return (quantities - row.fromEnd) * sites() + site;
    }

    /** What a value on the network's own base is multiplied by to become the given entry. */
    public double scale(int entry) {
        return entry >= index(Row.P, 0) ? powerScale : 1;
    }

    /** An entry of a slice, on the network's own base. */
    double valuePu(double[] slice, Row row, int site) {
        return slice[index(row, site)] / scale(index(row, site));
    }

    /** The entry that a channel observes, or -1: the tensor has no place for angles, flows, or a source's values. */
    public int entryOf(int channel) {
        Channel.Kind kind = Channel.kind(channel);
        int site = kind.atBus() ? siteOf[Channel.index(channel)] : -1;
        if (site < 0) {
            return -1;
        }
        return switch (kind) {
            case VM -> index(Row.VM, site);
            case P -> index(Row.P, site);
            case Q -> index(Row.Q, site);
            default -> -1;
        };
    }
}

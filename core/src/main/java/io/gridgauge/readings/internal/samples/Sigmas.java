package io.gridgauge.readings.internal.samples;

import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import java.util.stream.IntStream;

/** The default sigmas and their floors, and the sizes of a network's powers, per unit, that they rest on. */
public final class Sigmas {
    private static final double DEFAULT_ERROR = 0.01;
    private static final double LEAST_ERROR = 1e-6;

    /** A default sigma shrinks with the value only down to this share of a typical value. */
    private static final double LEAST_SHARE = 0.1;

    private static final double TYPICAL_MVA_WITHOUT_NAMEPLATES = 0.01;

    private final double[] ratings;
    private final double totalRating;

    /** The median nameplate, so that floors suit the network and do not depend on its MVA base. */
    private final double typicalPower;

    public Sigmas(Network network) {
        ratings = IntStream.range(0, network.buses().size())
                .mapToObj(network::nameplate)
                .mapToDouble(Sigmas::size)
                .toArray();
        double[] sizes = IntStream.range(0, ratings.length)
                .mapToDouble(bus -> ratings[bus])
                .filter(size -> size > 0)
                .sorted()
                .toArray();
        typicalPower = sizes.length == 0 ? TYPICAL_MVA_WITHOUT_NAMEPLATES / network.baseMva() : sizes[sizes.length / 2];
        totalRating =
                IntStream.range(0, sizes.length).mapToDouble(i -> sizes[i]).sum();
    }

    /** A stated sigma, raised to its floor; for NaN, the default for a value of this size. */
    public double of(int channel, double value, double stated) {
        Kind kind = Channel.kind(channel);
        double least = kind == Kind.VM ? LEAST_SHARE : LEAST_SHARE * typicalPower;
        double size = kind.isAngle() ? 1 : Math.max(Math.abs(value), least);
        return Double.isNaN(stated) ? DEFAULT_ERROR * size : Math.max(stated, LEAST_ERROR * size);
    }

    /** The nameplate of a channel's bus; the whole feeder's for a flow, or for a bus without one. Zero if none is known. */
    public double rating(int key) {
        double own = Channel.kind(key).atBus() ? ratings[Channel.index(Keys.channel(key))] : 0;
        return own > 0 ? own : totalRating;
    }

    private static double size(Nameplate nameplate) {
        return Math.max(nameplate.load().abs(), nameplate.generation().abs());
    }
}

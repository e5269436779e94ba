package io.gridgauge.readings.internal;

import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.internal.Channel.Kind;
import java.util.List;
import java.util.stream.IntStream;

/** Gives samples their sigmas, and merges those of one channel by inverse variance. */
final class Merger {
    private static final double DEFAULT_ERROR = 0.01;
    private static final double LEAST_ERROR = 1e-6;

    /** A default sigma shrinks with the value only down to this share of a typical value. */
    private static final double LEAST_SHARE = 0.1;

    private static final double TYPICAL_MVA_WITHOUT_NAMEPLATES = 0.01;

    /** The median nameplate, per unit, so that floors suit the network and do not depend on its MVA base. */
    private final double typicalPower;

    Merger(Network network) {
        double[] sizes = IntStream.range(0, network.buses().size())
                .mapToObj(network::nameplate)
                .mapToDouble(Merger::size)
                .filter(size -> size > 0)
                .sorted()
                .toArray();
        typicalPower = sizes.length == 0 ? TYPICAL_MVA_WITHOUT_NAMEPLATES / network.baseMva() : sizes[sizes.length / 2];
    }

    /**
     * Adds the merged value of one channel's samples. Those with no sigma share one, taken from their mean: were it
     * 1% of each, the smallest values would outweigh the others.
     */
    void merge(List<Sample> samples, Slice.Builder into) {
        Sample first = samples.get(0);
        if (samples.size() == 1) {
            into.add(first.key(), first.value(), sigma(first, first.value()));
            return;
        }
        Kind kind = Channel.kind(first.key());
        double meanSize = 0;
        for (Sample sample : samples) {
            meanSize += Math.abs(sample.value()) / samples.size();
        }
        double weights = 0;
        double weightedOffsets = 0;
        for (Sample sample : samples) {
            double sigma = sigma(sample, meanSize);
            double offset = sample.value() - first.value();
            weights += 1 / (sigma * sigma);
            weightedOffsets += (kind == Kind.VA ? Math.IEEEremainder(offset, 2 * Math.PI) : offset) / (sigma * sigma);
        }
        into.add(first.key(), first.value() + weightedOffsets / weights, 1 / Math.sqrt(weights));
    }

    /** The sample's sigma, raised to its floor, or the default for a value of this size. */
    double sigma(Sample sample, double value) {
        double size = switch (Channel.kind(sample.key())) {
            case VA -> 1;
            case VM -> Math.max(Math.abs(value), LEAST_SHARE);
            default -> Math.max(Math.abs(value), LEAST_SHARE * typicalPower);
        };
        return Double.isNaN(sample.sigma()) ? DEFAULT_ERROR * size : Math.max(sample.sigma(), LEAST_ERROR * size);
    }

    private static double size(Nameplate nameplate) {
        return Math.max(nameplate.load().abs(), nameplate.generation().abs());
    }
}

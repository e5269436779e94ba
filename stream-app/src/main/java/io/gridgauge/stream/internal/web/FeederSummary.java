package io.gridgauge.stream.internal.web;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Network;
import io.gridgauge.stream.internal.metrics.Figures;
import java.time.Instant;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A feeder's row in the fleet list.
 *
 * @param revision changes with the network, and tells the page to fetch the diagram again
 * @param ageSeconds wall time since the newest estimate was published; NaN before the first
 */
record FeederSummary(
        String id,
        int revision,
        int buses,
        String method,
        long stepSeconds,
        Condition condition,
        double ageSeconds,
        @Nullable Headline headline) {

    static final Comparator<FeederSummary> WORST_FIRST = Comparator.comparing(FeederSummary::condition)
            .thenComparingDouble(summary -> summary.headline == null ? 0 : summary.headline.marginPu)
            .thenComparing(FeederSummary::id);

    /**
     * The newest estimate's figures.
     *
     * @param marginPu the least distance of a voltage from its limits, negative beyond them
     */
    record Headline(
            Instant time,
            double lowestPu,
            double highestPu,
            double marginPu,
            double loadingPercent,
            double loadMw,
            double lossMw,
            double dataAvailable,
            long violations,
            int suspects,
            int deadBuses) {

        static Headline of(Estimate estimate, Network network) {
            return new Headline(
                    estimate.time(),
                    Figures.lowestVoltagePu(estimate),
                    Figures.highestVoltagePu(estimate),
                    estimate.buses().stream()
                            .mapToDouble(bus -> margin(bus, network))
                            .filter(Double::isFinite)
                            .min()
                            .orElse(Double.NaN),
                    Figures.highestLoadingPercent(estimate),
                    Figures.loadMw(estimate),
                    estimate.lossMw(),
                    estimate.dataAvailable(),
                    Figures.likelyViolations(estimate).count(),
                    estimate.suspects().size(),
                    Figures.buses(estimate, Basis.DEAD));
        }

        /** NaN where there is no margin to speak of, as at a source whose two limits are its set point. */
        private static double margin(BusEstimate estimate, Network network) {
            int index = network.busIndex(estimate.id());
            if (index < 0 || estimate.basis() == Basis.DEAD) {
                return Double.NaN;
            }
            Bus bus = network.buses().get(index);
            return bus.minVmPu() == bus.maxVmPu()
                    ? Double.NaN
                    : Math.min(estimate.vmPu() - bus.minVmPu(), bus.maxVmPu() - estimate.vmPu());
        }
    }
}

package io.gridgauge.stream.internal.web.feeder;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Network;
import io.gridgauge.stream.internal.metrics.Figures;
import io.gridgauge.stream.internal.metrics.NormalSupply.Outage;
import io.gridgauge.stream.internal.metrics.PhaseFigures;
import java.time.Instant;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * One step's figures. A multi-phase feeder's voltages are those of its worst phase.
 *
 * @param marginPu the least distance of a voltage from its limits, negative beyond them
 */
public record Headline(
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
        int deadBuses,
        int outageBuses,
        double unbalancePercent,
        double neutralAmperes) {

    static Headline of(Estimate estimate, @Nullable PhaseFigures phases, Outage outage, Network network) {
        DoubleStream margins = phases == null
                ? estimate.buses().stream().mapToDouble(bus -> margin(bus, bus.vmPu(), network))
                : phases.estimate().nodes().stream()
                        .filter(node -> PhaseFigures.PHASES.contains(node.phase()))
                        .mapToDouble(node -> margin(node.bus(), phases.toNeutralPu(node), network));
        return new Headline(
                estimate.time(),
                phases == null ? Figures.lowestVoltagePu(estimate) : phases.lowestVoltagePu(PhaseFigures.PHASES),
                phases == null ? Figures.highestVoltagePu(estimate) : phases.highestVoltagePu(PhaseFigures.PHASES),
                margins.filter(Double::isFinite).min().orElse(Double.NaN),
                Figures.highestLoadingPercent(estimate),
                Figures.loadMw(estimate),
                estimate.lossMw(),
                estimate.dataAvailable(),
                Figures.likelyViolations(estimate).count(),
                estimate.suspects().size(),
                Figures.buses(estimate, Basis.DEAD),
                outage.buses().size(),
                phases == null ? Double.NaN : phases.highestUnbalancePercent(),
                phases == null ? Double.NaN : phases.highestNeutralAmperes());
    }

    /** NaN where there is no margin to speak of, as at a source whose two limits are its set point. */
    private static double margin(BusEstimate estimate, double vmPu, Network network) {
        int index = network.busIndex(estimate.id());
        if (index < 0 || estimate.basis() == Basis.DEAD) {
            return Double.NaN;
        }
        Bus bus = network.buses().get(index);
        return bus.minVmPu() == bus.maxVmPu() ? Double.NaN : Math.min(vmPu - bus.minVmPu(), bus.maxVmPu() - vmPu);
    }
}

package io.gridgauge.stream.internal.metrics;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Violation;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** An estimate's headline figures, so that the metrics and the live page agree. One that is not known is NaN. */
public final class Figures {
    private Figures() {}

    public static double lowestVoltagePu(Estimate estimate) {
        return known(estimate, BusEstimate::vmPu).min().orElse(Double.NaN);
    }

    public static double highestVoltagePu(Estimate estimate) {
        return known(estimate, BusEstimate::vmPu).max().orElse(Double.NaN);
    }

    static double widestVoltageSigmaPu(Estimate estimate) {
        return known(estimate, BusEstimate::vmSigmaPu).max().orElse(Double.NaN);
    }

    /** The net consumption of the buses that consume, as a positive number. */
    public static double loadMw(Estimate estimate) {
        return estimate.buses().stream()
                .mapToDouble(bus -> Math.max(0, -bus.pMw()))
                .sum();
    }

    public static double highestLoadingPercent(Estimate estimate) {
        return estimate.branches().stream()
                .mapToDouble(BranchEstimate::loadingPercent)
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }

    /** The limits that are more likely exceeded than not. */
    public static Stream<Violation> likelyViolations(Estimate estimate) {
        return estimate.violations().stream().filter(violation -> violation.probability() >= 0.5);
    }

    /** Whether anything was read in the step, so that its estimate is more than a prediction. */
    public static boolean hasReadings(Estimate estimate) {
        return estimate.solver().status() != SolverReport.Status.PREDICTED;
    }

    public static int buses(Estimate estimate, Basis basis) {
        return (int)
                estimate.buses().stream().filter(bus -> bus.basis() == basis).count();
    }

    private static DoubleStream known(Estimate estimate, ToDoubleFunction<BusEstimate> value) {
        return estimate.buses().stream()
                .filter(bus -> bus.basis() != Basis.DEAD)
                .mapToDouble(value)
                .filter(Double::isFinite);
    }
}

package io.gridgauge.stream.internal.metrics;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.PhaseEstimate.Current;
import io.gridgauge.estimation.PhaseEstimate.Node;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** What an operator reads from a multi-phase estimate, for the metrics and the API alike. An unknown figure is NaN. */
public final class PhaseFigures {
    public static final List<String> PHASES = List.of("a", "b", "c");
    private static final String NEUTRAL = "n";

    private final PhaseEstimate estimate;
    private final Map<String, Map<String, BusEstimate>> conductorsByBus = new HashMap<>();
    private final Network network;

    public PhaseFigures(PhaseEstimate estimate, Network network) {
        this.estimate = estimate;
        this.network = network;
        for (Node node : estimate.nodes()) {
            conductorsByBus
                    .computeIfAbsent(node.bus().id(), id -> new HashMap<>(4))
                    .put(node.phase(), node.bus());
        }
    }

    public PhaseEstimate estimate() {
        return estimate;
    }

    /** The voltage that a customer on this conductor has: to the bus's neutral or, without one, to ground. */
    public double toNeutralPu(Node node) {
        BusEstimate phase = node.bus();
        BusEstimate neutral = conductorsAt(phase.id()).get(NEUTRAL);
        if (neutral == null || !(neutral.vmPu() > 0)) {
            return phase.vmPu();
        }
        double angle = Math.toRadians(neutral.vaDeg() - phase.vaDeg());
        return Math.hypot(phase.vmPu() - neutral.vmPu() * Math.cos(angle), neutral.vmPu() * Math.sin(angle));
    }

    public double lowestVoltagePu(List<String> phases) {
        return voltages(phases).min().orElse(Double.NaN);
    }

    public double highestVoltagePu(List<String> phases) {
        return voltages(phases).max().orElse(Double.NaN);
    }

    /** What the sources supply on a phase. The loads cannot tell: behind a centre tap, a and b are halves of any phase. */
    public double supplyMw(String phase) {
        return estimate.nodes().stream()
                .filter(node ->
                        node.phase().equals(phase) && isSource(node.bus().id()))
                .mapToDouble(node -> node.bus().pMw())
                .sum();
    }

    public double highestUnbalancePercent() {
        return highest(estimate.unbalances().stream().mapToDouble(PhaseEstimate.Unbalance::percent));
    }

    public double highestNeutralAmperes() {
        return highest(estimate.currents().stream()
                .filter(current -> current.phase().equals(NEUTRAL))
                .mapToDouble(Current::iA));
    }

    private boolean isSource(String bus) {
        int index = network.busIndex(bus);
        return index >= 0 && network.nameplate(index).role() == Nameplate.Role.SOURCE;
    }

    private Map<String, BusEstimate> conductorsAt(String bus) {
        return conductorsByBus.getOrDefault(bus, Map.of());
    }

    private DoubleStream voltages(List<String> phases) {
        return estimate.nodes().stream()
                .filter(node -> phases.contains(node.phase()) && node.bus().basis() != BusEstimate.Basis.DEAD)
                .mapToDouble(this::toNeutralPu)
                .filter(Double::isFinite);
    }

    private static double highest(DoubleStream values) {
        return values.filter(Double::isFinite).max().orElse(Double.NaN);
    }
}

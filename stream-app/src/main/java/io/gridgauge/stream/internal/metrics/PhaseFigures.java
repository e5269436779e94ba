package io.gridgauge.stream.internal.metrics;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.PhaseEstimate.Current;
import io.gridgauge.estimation.PhaseEstimate.Node;
import io.gridgauge.grid.Network;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** What an operator reads from a multi-phase estimate, for the metrics and the API alike. An unknown figure is NaN. */
public final class PhaseFigures {
    public static final List<String> PHASES = List.of("a", "b", "c");
    private static final String NEUTRAL = "n";

    /** The current that returns through a branch's neutral. */
    public record NeutralCurrent(String branch, double iA) {}

    private final PhaseEstimate estimate;
    private final Map<String, Map<String, BusEstimate>> conductorsByBus = new HashMap<>();
    private final List<NeutralCurrent> neutralCurrents = new ArrayList<>();

    public PhaseFigures(PhaseEstimate estimate, Network network) {
        this.estimate = estimate;
        for (Node node : estimate.nodes()) {
            conductorsByBus
                    .computeIfAbsent(node.bus().id(), id -> new HashMap<>(4))
                    .put(node.phase(), node.bus());
        }
        estimate.currents().stream()
                .collect(Collectors.groupingBy(Current::branch, LinkedHashMap::new, Collectors.toList()))
                .forEach((branch, currents) -> addNeutralCurrent(branch, currents, network));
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

    /** Of the branches that have a neutral conductor or all three phases. */
    public List<NeutralCurrent> neutralCurrents() {
        return neutralCurrents;
    }

    public double lowestVoltagePu(List<String> phases) {
        return voltages(phases).min().orElse(Double.NaN);
    }

    public double highestVoltagePu(List<String> phases) {
        return voltages(phases).max().orElse(Double.NaN);
    }

    /** The net consumption of this phase's nodes that consume, as a positive number. */
    public double loadMw(String phase) {
        return estimate.nodes().stream()
                .filter(node -> node.phase().equals(phase))
                .mapToDouble(node -> Math.max(0, -node.bus().pMw()))
                .sum();
    }

    public double highestUnbalancePercent() {
        return highest(estimate.unbalances().stream().mapToDouble(PhaseEstimate.Unbalance::percent));
    }

    public double highestNeutralAmperes() {
        return highest(neutralCurrents.stream().mapToDouble(NeutralCurrent::iA));
    }

    private void addNeutralCurrent(String branch, List<Current> currents, Network network) {
        List<String> conductors = currents.stream().map(Current::phase).toList();
        int index = network.branchIndex(branch);
        if (conductors.contains(NEUTRAL)) {
            double amperes = currents.get(conductors.indexOf(NEUTRAL)).iA();
            neutralCurrents.add(new NeutralCurrent(branch, amperes));
        } else if (conductors.containsAll(PHASES) && index >= 0) {
            String from = network.branches().get(index).from();
            neutralCurrents.add(new NeutralCurrent(branch, residualAmperes(currents, conductorsAt(from))));
        }
    }

    /**
     * Most network files fold the neutral into the phases' impedances. What it and the earth carry is then the phasor
     * sum of the phases' currents, each of which lags its voltage by the angle of its power.
     */
    private static double residualAmperes(List<Current> currents, Map<String, BusEstimate> voltages) {
        double real = 0;
        double imaginary = 0;
        for (Current current : currents) {
            BusEstimate voltage = voltages.get(current.phase());
            double angle = voltage == null
                    ? Double.NaN
                    : Math.toRadians(voltage.vaDeg()) - Math.atan2(current.qMvar(), current.pMw());
            real += current.iA() * Math.cos(angle);
            imaginary += current.iA() * Math.sin(angle);
        }
        return Math.hypot(real, imaginary);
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

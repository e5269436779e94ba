package io.gridgauge.formats.internal.opendss.assembly;

import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.Winding;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** The line-to-line voltage that sources and transformer windings are rated for, spread along the lines to every bus. */
final class RatedVoltages {
    /** 7.2 kV to neutral is meant to be 12.47 kV between lines. */
    private static final double ROUNDING = 0.01;

    private final Map<String, Double> kvByBus = new HashMap<>();
    private final Map<String, List<PhaseBranch>> branchesByBus = new HashMap<>();
    private final TreeSet<Double> threePhaseRatings = new TreeSet<>();

    private RatedVoltages() {}

    /** By bus. Those that nothing connects to a source or a transformer are missing. */
    static Map<String, Double> of(Map<String, Double> sourceKv, Collection<PhaseBranch> branches) {
        RatedVoltages rated = new RatedVoltages();
        rated.threePhaseRatings.addAll(sourceKv.values());
        List<Winding> windings = new ArrayList<>();
        for (PhaseBranch branch : branches) {
            for (Port port : branch.ports()) {
                rated.branchesByBus
                        .computeIfAbsent(port.bus(), bus -> new ArrayList<>())
                        .add(branch);
            }
            if (branch instanceof PhaseTransformer unit) {
                windings.addAll(unit.windings());
            }
        }
        windings.stream()
                .filter(winding -> winding.phases() > 1)
                .map(Winding::kv)
                .forEach(rated.threePhaseRatings::add);
        sourceKv.forEach(rated::spread);
        windings.forEach(winding -> rated.spread(winding.port().bus(), rated.rating(winding)));
        return rated.kvByBus;
    }

    private void spread(String start, double startKv) {
        Deque<String> reached = new ArrayDeque<>();
        if (kvByBus.putIfAbsent(start, startKv) == null) {
            reached.add(start);
        }
        while (!reached.isEmpty()) {
            String bus = reached.remove();
            double kv = kvByBus.getOrDefault(bus, startKv);
            for (PhaseBranch branch : branchesByBus.getOrDefault(bus, List.of())) {
                for (int end = 0; end < branch.ports().size(); end++) {
                    String next = branch.ports().get(end).bus();
                    boolean transforms = branch instanceof PhaseTransformer unit && !isRegulator(unit);
                    double nextKv = transforms
                            ? rating(((PhaseTransformer) branch).windings().get(end))
                            : kv;
                    if (kvByBus.putIfAbsent(next, nextKv) == null) {
                        reached.add(next);
                    }
                }
            }
        }
    }

    private boolean isRegulator(PhaseTransformer unit) {
        return unit.windings().stream().mapToDouble(this::rating).distinct().count() == 1;
    }

    private double rating(Winding winding) {
        if (winding.phases() > 1 || winding.port().conductors().stream().allMatch(Port::isPhase)) {
            return winding.kv();
        }
        double kv = winding.kv() * Math.sqrt(3);
        Double known = threePhaseRatings.ceiling(kv * (1 - ROUNDING));
        return known != null && known < kv * (1 + ROUNDING) ? known : kv;
    }
}

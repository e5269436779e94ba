package io.gridgauge.estimation.internal.topology;

import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Topology;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusTree;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Follows the meters where they contradict the believed switching outright: a live bus that reads nothing, as behind
 * a blown fuse, or a dead place that reads voltage or power, as behind a false status or in a generator's island.
 */
public final class SupplyMonitor {
    private final Network network;

    /** The meters whose last reading contradicted the switching. */
    private final TreeSet<Integer> contradicting = new TreeSet<>();

    public SupplyMonitor(Network network) {
        this.network = network;
    }

    /** Whether a voltmeter at a live bus reads next to nothing. */
    public static boolean isDark(Meter meter) {
        return meter.isVoltmeter() && meter.placed() && meter.value < Tuning.Plausible.LOWEST_VM;
    }

    /** Whether a meter at a dead bus or an open end reads a working voltage, a power or a current. */
    public static boolean isLit(Meter meter) {
        if (meter.placed() || meter.place.sign() == 0) {
            return false;
        }
        return meter.kind() == Channel.Kind.VM
                ? meter.isVoltmeter() && meter.value > Topology.LIVE_VM && meter.value < Tuning.Plausible.HIGHEST_VM
                : !meter.kind().isAngle() && !isZero(meter);
    }

    /** Whether a meter contradicts the switching, and did so at its last reading too. */
    public boolean insists(Meter meter) {
        return !contradicting.isEmpty() && (isDark(meter) || isLit(meter)) && contradicting.contains(meter.channel);
    }

    /** Ends a step. */
    public void remember(List<Meter> meters) {
        for (Meter meter : meters) {
            if (isDark(meter) || isLit(meter)) {
                contradicting.add(meter.channel);
            } else if (!contradicting.isEmpty()) {
                contradicting.remove(meter.channel);
            }
        }
    }

    /** A switching that agrees with the voltmeters; null if the believed one does, or none is found. */
    public @Nullable Switching examine(ScreenedFit step, BelievedNetwork belief, CandidateFits fits) {
        List<Meter> lit = new ArrayList<>(0), dark = new ArrayList<>(0);
        for (Meter meter : step.meters) {
            if (isLit(meter)) {
                lit.add(meter);
            } else if (isDark(meter)) {
                dark.add(meter);
            }
        }
        Circuit circuit = step.fit.layout.circuit;
        if (!dark.isEmpty() && isBorneOut(dark, step)) {
            // A failed meter or link reads zero too, but the power at the head then stays as it was.
            Switching cut = best(cuts(circuit, dark, step.meters), step, fits, cost(fits.under(circuit.switching())));
            if (cut != null) {
                return cut;
            }
        }
        if (!lit.isEmpty() && isBorneOut(lit, step)) {
            // No meter makes up a working voltage, but one that should read zero may drift.
            boolean certain = lit.stream().anyMatch(Meter::isVoltmeter);
            return best(
                    restorations(circuit, belief, lit),
                    step,
                    fits,
                    certain ? Double.POSITIVE_INFINITY : cost(fits.under(circuit.switching())));
        }
        return null;
    }

    /** One reading may be a glitch. It takes a second: of another meter, of the same one, or of the bus's power. */
    private boolean isBorneOut(List<Meter> meters, ScreenedFit step) {
        Meter only = meters.get(0);
        return meters.size() > 1
                || insists(only)
                || step.meters.stream()
                        .anyMatch(meter -> only.isVoltmeter()
                                && meter.kind() == Channel.Kind.P
                                && Channel.index(meter.channel) == Channel.index(only.channel)
                                && isZero(meter) == isDark(only));
    }

    private static boolean isZero(Meter meter) {
        return Math.abs(meter.value) < Tuning.BadData.ZERO_SIGMAS * meter.sigma;
    }

    /** The candidate that fits best, where each contradiction that is left has a price; null if none settles any. */
    private static @Nullable Switching best(
            List<Switching> candidates, ScreenedFit step, CandidateFits fits, double toBeat) {
        Switching best = null;
        double lowest = toBeat;
        int budget = CandidateFits.budget(step.fit.layout.circuit);
        for (Switching candidate : candidates.subList(0, Math.min(budget, candidates.size()))) {
            ScreenedFit fit = fits.under(candidate);
            if (fit != null && contradictions(fit) < contradictions(step) && cost(fit) < lowest - Tuning.BadData.TIE) {
                best = candidate;
                lowest = cost(fit);
            }
        }
        return best;
    }

    static long contradictions(ScreenedFit fit) {
        return fit.meters.stream()
                .filter(meter -> isLit(meter) || isDark(meter))
                .count();
    }

    /** A power of zero is certain at a dead place, and a coincidence at a live one: so its spread counts too. */
    private static double cost(@Nullable ScreenedFit fit) {
        if (fit == null) {
            return Double.POSITIVE_INFINITY;
        }
        double spreads = fit.meters.stream()
                .filter(meter -> meter.used() && meter.kind().isPower() && isZero(meter))
                .mapToDouble(meter -> -StrictMath.log(Math.max(1e-6, meter.redundancy)))
                .sum();
        return fit.chiSquare() + spreads + Topology.CONTRADICTION * contradictions(fit);
    }

    /** Opens one branch above the dark voltmeters, those above most and nearest first, as long as nothing behind it shows life. */
    private List<Switching> cuts(Circuit circuit, List<Meter> dark, List<Meter> meters) {
        BusTree tree = circuit.busTree();
        double[] alive = new double[network.buses().size()];
        for (Meter meter : meters) {
            if (meter.isVoltmeter() && meter.placed() && !isDark(meter)) {
                alive[Channel.index(meter.channel)]++;
            }
        }
        double[] aliveBelow = tree.sumsBelow(alive);
        double[] darkAt = new double[alive.length];
        dark.forEach(meter -> darkAt[Channel.index(meter.channel)]++);
        double[] darkBelow = tree.sumsBelow(darkAt);
        List<Integer> buses = Arrays.stream(tree.order)
                .filter(bus -> tree.parent[bus] >= 0 && darkBelow[bus] > 0 && aliveBelow[bus] == 0)
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.reverse(buses);
        buses.sort(Comparator.comparingDouble(bus -> -darkBelow[bus]));
        return buses.stream()
                .map(bus -> circuit.switching().withClosed(tree.feeder[bus], false))
                .toList();
    }

    /**
     * The reported switching; a branch that reads a flow closed, with or without a section of its loop opened; a branch
     * at the edge of the dead part closed; or a generator there forming a grid.
     */
    private List<Switching> restorations(Circuit circuit, BelievedNetwork belief, List<Meter> lit) {
        BusTree tree = circuit.busTree();
        Switching now = circuit.switching();
        List<Switching> candidates = new ArrayList<>();
        if (!now.equals(belief.reported())) {
            candidates.add(belief.reported());
        }
        lit.stream()
                .filter(meter -> !meter.kind().atBus() && !circuit.closed(Channel.index(meter.channel)))
                .map(meter -> Channel.index(meter.channel))
                .distinct()
                .forEach(branch -> {
                    Switching meshed = CandidateFits.closing(network, now, branch);
                    candidates.add(meshed);
                    if (tree.live(network.fromBus(branch)) && tree.live(network.toBus(branch))) {
                        tree.path(network.fromBus(branch), network.toBus(branch))
                                .forEach(section -> candidates.add(meshed.withClosed(section, false)));
                    }
                });
        for (int branch = 0; branch < network.branches().size(); branch++) {
            if (!circuit.closed(branch) && tree.live(network.fromBus(branch)) != tree.live(network.toBus(branch))) {
                candidates.add(CandidateFits.closing(network, now, branch));
            }
        }
        Connections connections = circuit.connections();
        IntStream.range(0, connections.count())
                .filter(c -> !tree.live(connections.bus(c))
                        && !connections.nameplate(c).generation().isZero())
                .boxed()
                .sorted(Comparator.comparingDouble(
                        c -> -connections.nameplate(c).generation().abs()))
                .map(connections::bus)
                .distinct()
                .forEach(bus -> candidates.add(now.withGridForming(bus, true)));
        return candidates;
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putInts(
                "contradicting",
                contradicting.stream().mapToInt(Integer::intValue).toArray());
    }

    public void restore(Checkpoint checkpoint) {
        if (checkpoint.has("contradicting")) {
            Arrays.stream(checkpoint.getInts("contradicting")).forEach(contradicting::add);
        }
    }
}

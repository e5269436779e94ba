package io.gridgauge.estimation.internal.topology;

import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.Conductors;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tuning.Tuning.Phases;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Finds single-phase customers whose file and meter both give the wrong phase. A cheap test runs in every step: the
 * customer's voltmeter follows another conductor better than its own. Those that fail it are fitted on that conductor,
 * load and all, and moved once those fits have kept a lead.
 */
public final class PhaseMonitor {
    /** By connection that a customer might move to: the summed evidence of the cheap test, and of the fits. */
    private final SortedMap<Integer, double[]> evidence = new TreeMap<>();

    /** Whether a voltmeter is that of a customer whose phase is in doubt. */
    public boolean doubts(Meter meter, Connections connections) {
        int bus = Channel.index(meter.channel);
        return meter.isVoltmeter()
                && !evidence.isEmpty()
                && evidence.subMap(connections.first(bus), connections.first(bus + 1)).values().stream()
                        .anyMatch(sums -> sums[0] > Phases.SUSPECTED);
    }

    /** The customers with at most one of them moved; the same object if none is. */
    public BelievedCustomers examine(ScreenedFit step, BelievedCustomers customers, CandidateFits fits) {
        NodeLayout layout = step.fit.layout;
        List<int[]> suspected = new ArrayList<>();
        for (Meter meter : layout.terminals.multiPhase() ? step.meters : List.<Meter>of()) {
            int bus = Channel.index(meter.channel);
            int own = meter.isVoltmeter() && (meter.used() || meter.setAside) ? customers.onlyCustomer(bus) : -1;
            Phase phase = Channel.phase(customers.relabel(meter.channel));
            if (own >= 0
                    && Conductors.second(phase) == 0
                    && layout.terminal(bus, phase) == layout.connections.from(own)) {
                for (int other = layout.connections.first(bus); other < layout.connections.first(bus + 1); other++) {
                    if (other != own
                            && customers.isWye(other)
                            && layout.live(other)
                            && compare(meter, other, step.fit)) {
                        suspected.add(new int[] {own, other});
                    }
                }
            }
        }
        suspected.sort(Comparator.comparingDouble(pair -> -sums(pair[1])[0]));
        for (int[] pair : suspected.subList(0, Math.min(Phases.FITTED, suspected.size()))) {
            if (fitsBetter(pair[0], pair[1], fits)) {
                int bus = layout.connections.bus(pair[0]);
                evidence.subMap(layout.connections.first(bus), layout.connections.first(bus + 1))
                        .clear();
                return customers.moving(pair[0], pair[1], true);
            }
        }
        return customers;
    }

    private double[] sums(int connection) {
        return evidence.computeIfAbsent(connection, any -> new double[2]);
    }

    /** Adds one reading to the cheap test, and returns whether the customer is suspected of being on that connection. */
    private boolean compare(Meter meter, int other, Fit fit) {
        int terminal = fit.layout.connections.from(other);
        double miss = meter.value
                - fit.voltage(terminal)
                        .minus(fit.voltage(fit.layout.connections.to(other)))
                        .abs();
        double variance = meter.noise + fit.posterior.vmVariance(terminal, null);
        double[] sums = sums(other);
        sums[0] = Math.min(Phases.ADOPTED, sums[0] + clip(meter.surprise() - miss * miss / variance) - Phases.DRAG);
        if (!(sums[0] > 0)) {
            evidence.remove(other);
        }
        return sums[0] > Phases.SUSPECTED;
    }

    private boolean fitsBetter(int own, int other, CandidateFits fits) {
        ScreenedFit here = fits.moving(own, own), there = fits.moving(own, other);
        double[] sums = sums(other);
        sums[1] += here == null || there == null ? 0 : clip(here.chiSquare() - there.chiSquare()) - Phases.DRAG;
        if (sums[1] < -Phases.ADOPTED / 2) {
            evidence.remove(other);
        }
        return sums[1] > Phases.ADOPTED;
    }

    private static double clip(double lead) {
        return Math.max(-Phases.MOST_PER_READING, Math.min(Phases.MOST_PER_READING, lead));
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putInts(
                "connections",
                evidence.keySet().stream().mapToInt(Integer::intValue).toArray());
        checkpoint.putDoubles("sums", Packing.join(evidence.values().toArray(double[][]::new)));
    }

    public void restore(Checkpoint checkpoint) {
        if (checkpoint.has("connections")) {
            Arrays.stream(checkpoint.getInts("connections")).forEach(this::sums);
            Packing.split(checkpoint.getDoubles("sums"), evidence.values().toArray(double[][]::new));
        }
    }
}

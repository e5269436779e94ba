package io.gridgauge.estimation.internal.topology;

import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.Conductors;
import io.gridgauge.grid.internal.BusTree;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.internal.Channel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** Collects the other states that a step's readings leave possible, so that the published bands cover them. */
public final class Bands {
    /** A band of two sigmas reaches a state at twice its sigma. */
    private static final double SIGMAS = 2;

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Rival(double[] vm, double share) {}

    private final List<Rival> rivals = new ArrayList<>(0);

    /** Adds a fit's voltages, which are right with this probability. */
    public void cover(ScreenedFit fit, double probability) {
        double[] vm = new double[fit.fit.layout.terminals.count()];
        Arrays.setAll(vm, fit.fit.posterior::vm);
        rivals.add(new Rival(vm, probability));
    }

    /** Widens each band for the furthest rival. */
    public void widen(Solution solution) {
        for (int t = 0; !rivals.isEmpty() && t < solution.vm.length; t++) {
            double most = 0;
            for (Rival rival : rivals) {
                double distance = rival.vm[t] - solution.vm[t];
                most = Double.isNaN(distance) ? most : Math.max(most, rival.share * distance * distance);
            }
            solution.widen(t, most);
        }
    }

    /**
     * Widens the bands around voltmeters that were left out although they may be right. Each bus takes after the nearest
     * voltmeter.
     */
    public static void coverVoltmeters(ScreenedFit step, Predicate<Meter> mayBeRight, Solution solution) {
        List<Meter> meters = step.meters;
        Circuit circuit = step.fit.layout.circuit;
        BusTree tree = circuit.busTree();
        for (int conductor = 1; conductor <= 3; conductor++) {
            int[] labels = new int[tree.parent.length];
            Arrays.fill(labels, -1);
            for (int i = 0; i < meters.size(); i++) {
                Meter meter = meters.get(i);
                if (meter.isVoltmeter()
                        && Conductors.involves(Channel.phase(meter.channel), conductor)
                        && (meter.used() || mayBeRight.test(meter))) {
                    labels[Channel.index(meter.channel)] = i;
                }
            }
            labels = tree.nearest(labels);
            for (int bus = 0; bus < labels.length; bus++) {
                int terminal = circuit.terminals().of(bus, conductor);
                if (terminal >= 0
                        && labels[bus] >= 0
                        && !meters.get(labels[bus]).used()) {
                    double distance = (meters.get(labels[bus]).value - meters.get(labels[bus]).expected) / SIGMAS;
                    solution.widen(terminal, 1.5 * distance * distance);
                }
            }
        }
    }
}

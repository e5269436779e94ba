package io.gridgauge.simulator.internal;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Point;
import io.gridgauge.simulator.internal.sensors.MeterPoint;
import java.util.Collections;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How well the suspects of estimates match the readings whose values the simulator corrupted. */
public final class Detection {
    private final SortedMap<String, Tally> byKind = new TreeMap<>();

    /** Counts of readings, by whether they were faulty and whether they were named as suspects. */
    public record Tally(long faulty, long caught, long clean, long falselyFlagged) {
        private static final Tally EMPTY = new Tally(0, 0, 0, 0);

        /** The share of the faulty readings that were named. */
        public double detectionRate() {
            return (double) caught / (double) faulty;
        }

        /** The share of the clean readings that were named. */
        public double falseFlagRate() {
            return (double) falselyFlagged / (double) clean;
        }

        private Tally plus(Tally other) {
            return new Tally(
                    faulty + other.faulty,
                    caught + other.caught,
                    clean + other.clean,
                    falselyFlagged + other.falselyFlagged);
        }
    }

    /** Counts the readings of a balanced feeder's step. */
    public void add(Estimate estimate, SimulatedStep step) {
        add(estimate, null, step);
    }

    public void add(Estimate estimate, @Nullable PhaseEstimate phases, SimulatedStep step) {
        Set<MeterPoint> faulty = step.faults().stream()
                .filter(each -> each.fault().corruptsValue())
                .map(each -> new MeterPoint((Point.Located) each.reading().point(), each.phase()))
                .collect(Collectors.toSet());
        Set<MeterPoint> suspected = IntStream.range(0, estimate.suspects().size())
                .mapToObj(i -> new MeterPoint(
                        estimate.suspects().get(i).point(),
                        phases == null ? Phase.ALL : phases.suspectPhases().get(i)))
                .collect(Collectors.toSet());
        for (int i = 0; i < estimate.measurements().size(); i++) {
            Point.Located point = estimate.measurements().get(i).point();
            MeterPoint meter = new MeterPoint(
                    point,
                    phases == null ? Phase.ALL : phases.measurementPhases().get(i));
            int flagged = suspected.contains(meter) ? 1 : 0;
            Tally one = faulty.contains(meter) ? new Tally(1, flagged, 0, 0) : new Tally(0, 0, 1, flagged);
            byKind.merge(point.quantity().label() + (point.branch() == null ? "" : " flow"), one, Tally::plus);
        }
    }

    /** By kind of reading: a quantity's label, followed by {@code flow} for one that is read on a branch. */
    public SortedMap<String, Tally> byKind() {
        return Collections.unmodifiableSortedMap(byKind);
    }

    public Tally total() {
        return byKind.values().stream().reduce(Tally.EMPTY, Tally::plus);
    }
}

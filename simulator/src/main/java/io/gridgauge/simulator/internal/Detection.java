package io.gridgauge.simulator.internal;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Measurement;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.readings.Point;
import java.util.Collections;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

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

    public void add(Estimate estimate, SimulatedStep step) {
        Set<Point> faulty = step.faults().stream()
                .filter(each -> each.fault().corruptsValue())
                .map(each -> each.reading().point())
                .collect(Collectors.toSet());
        Set<Point> suspected = estimate.suspects().stream().map(Suspect::point).collect(Collectors.toSet());
        for (Measurement measurement : estimate.measurements()) {
            Point.Located point = measurement.point();
            int flagged = suspected.contains(point) ? 1 : 0;
            Tally one = faulty.contains(point) ? new Tally(1, flagged, 0, 0) : new Tally(0, 0, 1, flagged);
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

package io.gridgauge.cli.internal.report;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Point;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** A run's suspect readings, by the bus or branch that they are of. The worst is the one most often suspect. */
final class SuspectRanking {
    private static final int MAX_LISTED_METERS = 3;

    private record Element(String feeder, String name) {}

    private static final class Evidence {
        private final Map<String, Long> byMeterAndCause = new LinkedHashMap<>();
        private final Instant first;
        private Instant last;
        private long count;
        private double largestResidual;

        Evidence(Instant first) {
            this.first = first;
            this.last = first;
        }

        String describe() {
            String counts = byMeterAndCause.entrySet().stream()
                    .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                    .limit(MAX_LISTED_METERS)
                    .map(entry -> entry.getKey() + " x" + entry.getValue())
                    .collect(Collectors.joining(", "));
            return counts
                    + (byMeterAndCause.size() > MAX_LISTED_METERS ? " and others" : "")
                    + (largestResidual > 0 ? String.format(Locale.ROOT, "; up to %.1f sigma", largestResidual) : "")
                    + (first.equals(last) ? "; at " + first : "; from " + first + " to " + last);
        }
    }

    private final Map<Element, Evidence> elements = new LinkedHashMap<>();
    private long count;

    void add(Estimate estimate, Suspect suspect, Phase phase) {
        Point.Located point = suspect.point();
        boolean isFlow = point.branch() != null;
        Element element = new Element(estimate.feeder(), isFlow ? "branch " + point.branch() : "bus " + point.bus());
        String meterAndCause = point.quantity().label()
                + (isFlow && point.bus() != null ? " at bus " + point.bus() : "")
                + (phase == Phase.ALL ? "" : " on phase " + phase.label())
                + " (" + suspect.cause().name().toLowerCase(Locale.ROOT) + ")";
        Evidence evidence = elements.computeIfAbsent(element, key -> new Evidence(estimate.time()));
        evidence.byMeterAndCause.merge(meterAndCause, 1L, Long::sum);
        evidence.last = estimate.time();
        evidence.count++;
        if (Double.isFinite(suspect.normalisedResidual())) {
            evidence.largestResidual = Math.max(evidence.largestResidual, Math.abs(suspect.normalisedResidual()));
        }
        count++;
    }

    String heading() {
        return "suspect readings: " + count + ", worst first:";
    }

    /** A line for each element. */
    List<String> lines(boolean withFeeder) {
        Comparator<Evidence> milderFirst = Comparator.<Evidence>comparingLong(evidence -> evidence.count)
                .thenComparingDouble(evidence -> evidence.largestResidual);
        return elements.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(milderFirst.reversed()))
                .map(entry -> (withFeeder ? entry.getKey().feeder() + ", " : "")
                        + entry.getKey().name() + ": " + entry.getValue().describe())
                .toList();
    }
}

package io.gridgauge.cli.internal.report;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.Warning;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.Rejection;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** What a user must know beside the table of estimates: each kind of trouble, with its count and its first case. */
final class EstimateSummary {
    private static final int MAX_LISTED_BUSES = 40;
    private static final int MAX_LISTED_ELEMENTS = 20;
    private static final int MAX_CAUSES = 6;

    private final Map<Trouble, Tally> troubles = new LinkedHashMap<>();
    private final Set<String> feeders = new HashSet<>();
    private final SuspectRanking suspects = new SuspectRanking();
    private final FindingRanking findings = new FindingRanking();
    private long used;
    private long duplicates;
    private long rejected;

    /** The cause tells apart troubles of one kind, and is empty where they are counted together. */
    private record Trouble(String kind, String cause) {}

    private static final class Tally {
        private final String first;
        private long count;

        Tally(String first) {
            this.first = first;
        }
    }

    void countUsed() {
        used++;
    }

    void countDuplicate() {
        duplicates++;
    }

    void count(Reading reading, Rejection rejection) {
        rejected++;
        note("readings rejected as " + rejection.reason().label(), () -> reading.time() + ": " + rejection.detail());
    }

    void count(Estimate estimate) {
        feeders.add(estimate.feeder());
        Status status = estimate.solver().status();
        if (status != Status.CONVERGED) {
            note(
                    "steps with the status " + label(status),
                    () -> estimate.time() + (status == Status.FAILED ? failure(estimate) : unobservable(estimate)));
        }
        estimate.warnings().stream()
                .filter(warning -> status != Status.FAILED || warning.kind() != Warning.Kind.SOLVER_FAILURE)
                .forEach(warning -> note(trouble(warning), () -> estimate.time() + ": " + warning.message()));
    }

    /** The phases go with the estimate's suspects, and are empty for a balanced feeder. */
    void countSuspects(Estimate estimate, List<Phase> phases) {
        for (int i = 0; i < estimate.suspects().size(); i++) {
            suspects.add(estimate, estimate.suspects().get(i), phases.isEmpty() ? Phase.ALL : phases.get(i));
        }
    }

    void count(Finding finding) {
        findings.add(finding);
    }

    /** Nothing if all went well. */
    List<String> lines() {
        List<String> lines = new ArrayList<>();
        if (duplicates + rejected > 0) {
            lines.add("readings used: " + used + ", duplicate: " + duplicates + ", rejected: " + rejected);
        }
        troubles.forEach((what, tally) -> lines.add(what.kind() + ": " + tally.count + ", first at " + tally.first));
        boolean withFeeder = feeders.size() > 1;
        list(lines, findings.heading(), findings.lines(withFeeder), "findings");
        list(lines, suspects.heading(), suspects.lines(withFeeder), "suspects");
        return lines;
    }

    private static void list(List<String> lines, String heading, List<String> elements, String table) {
        if (!elements.isEmpty()) {
            lines.add(heading);
            elements.stream().limit(MAX_LISTED_ELEMENTS).forEach(element -> lines.add("  " + element));
        }
        if (elements.size() > MAX_LISTED_ELEMENTS) {
            lines.add("  and " + (elements.size() - MAX_LISTED_ELEMENTS) + " more; see --table " + table);
        }
    }

    private static String failure(Estimate estimate) {
        return estimate.warnings().stream()
                .filter(warning -> warning.kind() == Warning.Kind.SOLVER_FAILURE)
                .map(warning -> ": " + warning.message())
                .findFirst()
                .orElse("");
    }

    /** Warnings have one cause if their wording, without its figures and asides, is the same. */
    private Trouble trouble(Warning warning) {
        String kind = "warnings of " + label(warning.kind());
        Trouble own = new Trouble(kind, warning.message().replaceAll("\\([^)]*\\)|[-+\\d.,]", ""));
        boolean hasRoom = troubles.containsKey(own)
                || troubles.keySet().stream()
                                .filter(known -> known.kind().equals(kind))
                                .count()
                        < MAX_CAUSES;
        return hasRoom ? own : new Trouble("other " + kind, "");
    }

    private void note(String kind, Supplier<String> first) {
        note(new Trouble(kind, ""), first);
    }

    private void note(Trouble what, Supplier<String> first) {
        troubles.computeIfAbsent(what, key -> new Tally(first.get())).count++;
    }

    private static String unobservable(Estimate estimate) {
        List<String> buses = estimate.unobservableBuses();
        if (buses.isEmpty()) {
            return "";
        }
        return ": buses " + String.join(", ", buses.subList(0, Math.min(buses.size(), MAX_LISTED_BUSES)))
                + (buses.size() > MAX_LISTED_BUSES ? " and more; see --table steps" : "");
    }

    private static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}

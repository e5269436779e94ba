package io.gridgauge.cli.internal;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.Rejection;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** What a user must know beside the table of estimates: each kind of trouble, with its count and its first case. */
final class EstimateSummary {
    private static final int MAX_LISTED_BUSES = 40;

    private final Map<String, Tally> troubles = new LinkedHashMap<>();
    private long used;
    private long duplicates;
    private long rejected;
    private long steps;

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
        steps++;
        Status status = estimate.solver().status();
        if (status != Status.CONVERGED) {
            note("steps with the status " + label(status), () -> estimate.time() + unobservable(estimate));
        }
        estimate.warnings()
                .forEach(warning ->
                        note("warnings of " + label(warning.kind()), () -> estimate.time() + ": " + warning.message()));
        estimate.suspects()
                .forEach(suspect -> note(
                        "suspect readings",
                        () -> estimate.time() + ": " + suspect.point() + " (" + label(suspect.cause()) + ")"));
    }

    boolean hasSteps() {
        return steps > 0;
    }

    /** Nothing if all went well. */
    List<String> lines() {
        List<String> lines = new ArrayList<>();
        if (duplicates + rejected > 0) {
            lines.add("readings used: " + used + ", duplicate: " + duplicates + ", rejected: " + rejected);
        }
        troubles.forEach((what, tally) -> lines.add(what + ": " + tally.count + ", first at " + tally.first));
        return lines;
    }

    private void note(String what, Supplier<String> first) {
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

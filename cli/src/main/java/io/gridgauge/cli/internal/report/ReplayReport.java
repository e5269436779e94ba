package io.gridgauge.cli.internal.report;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Settings;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.client.ServiceWatch.Ending;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What {@code replay} sent, and what the service made of it. */
public final class ReplayReport {
    /** The longest that a {@link Settings#step() step} can be. */
    private static final Duration LONGEST_STEP = Duration.ofHours(1);

    private static final int MAX_FEEDERS = 10_000;
    private static final int MAX_NAMED_FEEDERS = 10;

    private final Set<String> feeders = new TreeSet<>();
    private final Map<String, Long> countByReason = new LinkedHashMap<>();
    private final Map<String, String> firstByReason = new LinkedHashMap<>();
    private Instant earliest = Instant.MAX;
    private Instant latest = Instant.MIN;
    private long readings;
    private long rejected;
    private long steps;

    /** The feeders that readings were sent for. It grows as more are. */
    public Set<String> feeders() {
        return feeders;
    }

    public void sent(Reading reading) {
        readings++;
        if (feeders.size() < MAX_FEEDERS) {
            feeders.add(reading.feeder());
        }
        earliest = reading.time().isBefore(earliest) ? reading.time() : earliest;
        latest = reading.time().isAfter(latest) ? reading.time() : latest;
    }

    public void rejected(RejectedInput rejection) {
        rejected++;
        countByReason.merge(rejection.reason(), 1L, Long::sum);
        firstByReason.putIfAbsent(rejection.reason(), rejection.detail());
    }

    /** Counts the step if it lies in the period of the readings, and not in that of a live feed beside them. */
    public boolean estimated(Estimate estimate) {
        boolean ours = estimate.time().plus(LONGEST_STEP).isAfter(earliest)
                && !estimate.time().isAfter(latest);
        steps += ours ? 1 : 0;
        return ours;
    }

    /** A warning if readings were sent for feeders other than these. */
    public List<String> unregistered(Set<String> registered) {
        List<String> unknown =
                feeders.stream().filter(feeder -> !registered.contains(feeder)).toList();
        return unknown.isEmpty()
                ? List.of()
                : List.of("not registered: "
                        + String.join(", ", unknown.subList(0, Math.min(unknown.size(), MAX_NAMED_FEEDERS)))
                        + (unknown.size() > MAX_NAMED_FEEDERS ? " and more" : "")
                        + ". The service holds such readings for a while, and then rejects them as unknown_feeder");
    }

    public List<String> lines(Ending ending, boolean allRegistered) {
        if (ending == Ending.NO_SERVICE) {
            return List.of("No service is running; the readings wait on their topic");
        }
        List<String> lines = new ArrayList<>();
        lines.add("The service has published " + steps + " steps and rejected " + rejected + " readings"
                + (ending == Ending.STILL_WORKING
                        ? " so far, and is still at work"
                        : rejected < readings ? " so far" : ""));
        countByReason.forEach(
                (reason, count) -> lines.add("  " + reason + ": " + count + ", first: " + firstByReason.get(reason)));
        if (ending == Ending.PAUSED && steps == 0 && rejected < readings && allRegistered) {
            lines.add(
                    "  The readings that it took are duplicates, are late, or wait for their step to be closed and solved."
                            + " A published step is never published again; see recompute");
        }
        return lines;
    }
}

package io.gridgauge.stream.internal.solving;

import io.gridgauge.estimation.Finding;
import io.gridgauge.readings.Point;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.event.Level;

/**
 * Puts rejections and findings in the log. A feeder's first rejection for a reason is logged at once, and those that
 * follow as one line a minute, so that a wrong point map cannot flood it. Thread-safe.
 */
public final class EventLog {
    private static final long SUMMARY_INTERVAL_MS = 60_000;
    private static final int MAX_POINTS_NAMED = 10;
    private static final int MAX_TEXT_LENGTH = 300;

    /** Anyone who may write readings can invent feeders. Past this many tallies, they share one for each reason. */
    private static final int MAX_TALLIES = 200;

    private record Cause(String source, String reason) {}

    private static final class Tally {
        final Set<String> points = new TreeSet<>();
        long sinceMs;
        long count;
        String lastDetail = "";

        Tally(long nowMs) {
            sinceMs = nowMs;
        }
    }

    private final Map<Cause, Tally> tallies = new HashMap<>();
    private final Logger log;
    private final LongSupplier clockMs;

    public EventLog(Logger log, LongSupplier clockMs) {
        this.log = log;
        this.clockMs = clockMs;
    }

    synchronized void rejected(RejectedInput rejection, @Nullable Point point) {
        String source = rejection.feeder() == null ? "Topic " + rejection.topic() : "Feeder " + rejection.feeder();
        Cause cause = new Cause(printable(source), rejection.reason());
        if (tallies.size() >= MAX_TALLIES && !tallies.containsKey(cause)) {
            cause = new Cause("Other feeders", rejection.reason());
        }
        Tally tally = tallies.get(cause);
        if (tally == null) {
            tallies.put(cause, new Tally(clockMs.getAsLong()));
            String what = point == null ? "a record" : printable(point.toString());
            log.warn(
                    "{}: rejected {} as {}: {}",
                    printable(source),
                    what,
                    cause.reason(),
                    printable(rejection.detail()));
            return;
        }
        tally.count++;
        tally.lastDetail = rejection.detail();
        if (point != null && tally.points.size() <= MAX_POINTS_NAMED) {
            tally.points.add(point.toString());
        }
    }

    void finding(Finding finding) {
        log.atLevel(finding.state() == Finding.State.RAISED ? Level.WARN : Level.INFO)
                .log(
                        "Feeder {}: finding {} at {}, {} of {}: {}",
                        finding.feeder(),
                        finding.state().label(),
                        finding.time(),
                        finding.kind().label(),
                        printable((finding.element() + " " + finding.phase()).strip()),
                        printable(finding.detail()));
    }

    /** Logs the tallies that are a minute old. Call it every few seconds. */
    public synchronized void summarise() {
        long nowMs = clockMs.getAsLong();
        tallies.entrySet().removeIf(entry -> {
            Tally tally = entry.getValue();
            if (nowMs - tally.sinceMs < SUMMARY_INTERVAL_MS) {
                return false;
            }
            if (tally.count == 0) {
                return true;
            }
            log(entry.getKey(), tally);
            entry.setValue(new Tally(nowMs));
            return false;
        });
    }

    private void log(Cause cause, Tally tally) {
        String points = tally.points.stream()
                .limit(MAX_POINTS_NAMED)
                .map(EventLog::printable)
                .collect(Collectors.joining(", "));
        log.warn(
                "{}: rejected {} more as {} in a minute{}. The last: {}",
                cause.source(),
                tally.count,
                cause.reason(),
                points.isEmpty() ? "" : " (" + points + (tally.points.size() > MAX_POINTS_NAMED ? " and others)" : ")"),
                printable(tally.lastDetail));
    }

    /** Senders' text must not forge a line of the log, or steer a terminal. */
    private static String printable(String text) {
        String start = text.length() > MAX_TEXT_LENGTH ? text.substring(0, MAX_TEXT_LENGTH) + "..." : text;
        return start.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
    }
}

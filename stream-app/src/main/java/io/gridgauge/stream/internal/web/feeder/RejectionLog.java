package io.gridgauge.stream.internal.web.feeder;

import io.gridgauge.stream.internal.wire.RejectedInput;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rejections of one feeder, or those that belong to none. Its memory is bounded whatever is sent. Thread-safe. */
public final class RejectionLog {
    private static final int MOST_REASONS = 32;
    private static final int MOST_EXAMPLES = 20;
    private static final int MOST_POINTS_NAMED = 10;
    private static final int LONGEST_NAME = 200;

    /**
     * Rejections for one reason, with no long pause among them.
     *
     * @param detail the newest one's
     * @param points the first few tags or places that they were of
     */
    public record Episode(
            String reason, long count, Instant firstAt, Instant lastAt, String detail, List<String> points) {}

    /** One rejection, with where its input is to be found. */
    public record Example(
            Instant rejectedAt,
            String reason,
            String detail,
            @Nullable String feeder,
            @Nullable String point,
            String topic,
            int partition,
            long offset) {}

    /** The last episode of each reason and the last few rejections, both newest first. */
    public record Report(List<Episode> reasons, List<Example> newest) {}

    private final Map<String, Episode> episodes = new HashMap<>();
    private final Deque<Example> examples = new ArrayDeque<>();
    /** By the hash of a point's name, least recent first. */
    private final Map<Integer, Instant> lastRejected = new LinkedHashMap<>(16, 0.75f, true);

    private Duration pause;
    private int mostPoints;

    /**
     * @param pause the quiet time that ends an episode
     * @param mostPoints how many points to tell apart
     */
    public RejectionLog(Duration pause, int mostPoints) {
        this.pause = pause;
        this.mostPoints = mostPoints;
    }

    synchronized void resize(Duration newPause, int newMostPoints) {
        pause = newPause;
        mostPoints = newMostPoints;
    }

    /** Adds a rejection, of this point if its input names one, and tells whether it starts an episode. */
    public synchronized boolean add(RejectedInput rejection, @Nullable String point, Instant at) {
        String name = cut(point);
        examples.addFirst(new Example(
                at,
                rejection.reason(),
                rejection.detail(),
                cut(rejection.feeder()),
                name,
                rejection.topic(),
                rejection.partition(),
                rejection.offset()));
        if (examples.size() > MOST_EXAMPLES) {
            examples.removeLast();
        }
        lastRejected.merge((point == null ? rejection.reason() : point).hashCode(), at, RejectionLog::later);
        if (lastRejected.size() > mostPoints) {
            lastRejected.remove(lastRejected.keySet().iterator().next());
        }
        return extendEpisode(rejection, Stream.ofNullable(name).toList(), at);
    }

    public synchronized Report report() {
        return new Report(
                episodes.values().stream()
                        .sorted(Comparator.comparing(Episode::lastAt).reversed())
                        .toList(),
                examples.stream()
                        .sorted(Comparator.comparing(Example::rejectedAt).reversed())
                        .toList());
    }

    /** The rejections of the episodes that have not ended. */
    public synchronized long recentCount(Instant now) {
        return episodes.values().stream()
                .filter(episode -> episode.lastAt.plus(pause).isAfter(now))
                .mapToLong(Episode::count)
                .sum();
    }

    /** Whether at least so many points, or as many as are told apart, had a reading rejected after this time. */
    synchronized boolean hasPointsSince(int points, Instant since) {
        return lastRejected.values().stream().filter(since::isBefore).count() >= Math.min(points, mostPoints);
    }

    private boolean extendEpisode(RejectedInput rejection, List<String> point, Instant at) {
        String reason = rejection.reason();
        Episode last = episodes.get(reason);
        if (last == null && episodes.size() >= MOST_REASONS) {
            return false;
        }
        if (last == null || last.lastAt.plus(pause).isBefore(at)) {
            episodes.put(reason, new Episode(reason, 1, at, at, rejection.detail(), point));
            return true;
        }
        List<String> points = Stream.concat(last.points.stream(), point.stream())
                .distinct()
                .limit(MOST_POINTS_NAMED)
                .toList();
        episodes.put(
                reason,
                new Episode(reason, last.count + 1, last.firstAt, later(last.lastAt, at), rejection.detail(), points));
        return false;
    }

    private static Instant later(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }

    private static @Nullable String cut(@Nullable String name) {
        return name == null || name.length() <= LONGEST_NAME ? name : name.substring(0, LONGEST_NAME) + "…";
    }
}

package io.gridgauge.stream.internal.web;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the live page shows: each registered feeder with its recent estimates. Thread-safe. Its memory is bounded: the
 * more buses the fleet has, the fewer steps are kept.
 */
public final class Fleet {
    private static final int MOST_STEPS = 192;
    private static final int FEWEST_STEPS = 4;
    private static final long BUS_STEPS = 1_000_000;
    private static final int MOST_LISTED = 200;
    private static final Duration WATCHED_FOR = Duration.ofMinutes(10);

    /** The state of the link to the topics. */
    enum Link {
        LOADING,
        FOLLOWING,
        LOST
    }

    /**
     * @param counts of the whole fleet, whatever the filter
     * @param matching how many feeders pass the filter, of which {@code feeders} holds the worst
     */
    record Listing(
            Link link,
            Map<Condition, Long> counts,
            int matching,
            List<FeederSummary> feeders,
            @Nullable FeederSummary selected) {}

    private final Map<String, FeederView> views = new ConcurrentHashMap<>();
    private final Map<String, NavigableMap<Instant, List<Truth>>> truths = new ConcurrentHashMap<>();
    private final AtomicLong buses = new AtomicLong();
    private volatile Link link = Link.LOADING;
    private volatile Instant listedAt = Instant.MIN;

    /** Adds a step's true state, by bus index, to the histories. Steps come in time order. */
    public void addTruth(String feeder, Instant time, List<Truth> truth) {
        var steps = truths.computeIfAbsent(feeder, id -> new ConcurrentSkipListMap<>());
        steps.put(time, truth);
        // The truth runs a few steps ahead of the estimates.
        while (steps.size() > stepsKept() + FEWEST_STEPS) {
            steps.pollFirstEntry();
        }
    }

    void register(Feeder feeder) {
        FeederView old = views.get(feeder.id());
        if (old == null || !old.feeder().equals(feeder)) {
            FeederView view = new FeederView(feeder, old);
            views.put(feeder.id(), view);
            buses.addAndGet(view.busCount() - (old == null ? 0 : old.busCount()));
        }
    }

    void retire(String feeder) {
        FeederView old = views.remove(feeder);
        if (old != null) {
            buses.addAndGet(-old.busCount());
        }
    }

    void retainOnly(Set<String> feeders) {
        views.keySet().stream().filter(id -> !feeders.contains(id)).forEach(this::retire);
    }

    /** Shows an estimate, unless its feeder is not registered. */
    void accept(Estimate estimate, Instant publishedAt) {
        find(estimate.feeder()).ifPresent(view -> view.accept(estimate, publishedAt, stepsKept()));
    }

    /** Sets the link's state, and tells whether that changed it. */
    boolean setLink(Link newLink) {
        boolean changed = link != newLink;
        link = newLink;
        return changed;
    }

    /** Whether a page has asked for the fleet lately. */
    boolean isWatched() {
        return listedAt.isAfter(Instant.now().minus(WATCHED_FOR));
    }

    int size() {
        return views.size();
    }

    int stepsKept() {
        return (int) Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, BUS_STEPS / Math.max(1, buses.get())));
    }

    Optional<FeederView> find(String feeder) {
        return Optional.ofNullable(views.get(feeder));
    }

    /** The feeders whose id contains {@code filter} in any letter case, worst first, and the selected one. */
    Listing list(String filter, String selected, Instant now) {
        listedAt = now;
        String wanted = filter.toLowerCase(Locale.ROOT);
        List<FeederSummary> all =
                views.values().stream().map(view -> view.summary(now)).toList();
        List<FeederSummary> matching = all.stream()
                .filter(summary -> summary.id().toLowerCase(Locale.ROOT).contains(wanted))
                .sorted(FeederSummary.WORST_FIRST)
                .toList();
        return new Listing(
                link,
                all.stream().collect(Collectors.groupingBy(FeederSummary::condition, Collectors.counting())),
                matching.size(),
                matching.subList(0, Math.min(MOST_LISTED, matching.size())),
                find(selected).map(view -> view.summary(now)).orElse(null));
    }

    Optional<List<History.Step>> history(FeederView view, String bus) {
        return view.history(bus, truths.getOrDefault(view.feeder().id(), Collections.emptyNavigableMap()));
    }
}

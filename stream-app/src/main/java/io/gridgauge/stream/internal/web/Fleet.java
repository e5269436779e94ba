package io.gridgauge.stream.internal.web;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.stream.internal.web.feeder.FeederHistory;
import io.gridgauge.stream.internal.web.feeder.FeederHistory.Sample;
import io.gridgauge.stream.internal.web.feeder.FeederHistory.Series;
import io.gridgauge.stream.internal.web.feeder.FeederSummary;
import io.gridgauge.stream.internal.web.feeder.FeederView;
import io.gridgauge.stream.internal.web.feeder.RejectionLog;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * What the API and the live page show: each registered feeder with its recent results. One thread writes; any may read.
 * Its memory is bounded: the larger the fleet, the fewer steps are kept.
 */
public final class Fleet {
    private static final int MOST_STEPS = 192;
    private static final int FEWEST_STEPS = 4;
    private static final long HISTORY_BYTES = 48_000_000;
    private static final Duration WATCHED_FOR = Duration.ofMinutes(10);
    private static final Duration UNASSIGNED_PAUSE = Duration.ofMinutes(30);

    /** The state of the link to the topics. */
    enum Link {
        LOADING,
        FOLLOWING,
        LOST
    }

    private final Map<String, FeederView> views = new ConcurrentHashMap<>();
    private final Map<String, NavigableMap<Instant, List<Truth>>> truths = new ConcurrentHashMap<>();
    private final Set<String> unreadTopics = ConcurrentHashMap.newKeySet();
    private final AtomicLong bytesPerStep = new AtomicLong();
    private volatile RejectionLog unassigned = new RejectionLog(UNASSIGNED_PAUSE, 0);
    private volatile Instant watchedAt = Instant.MIN;
    private Link link = Link.LOADING;

    /** Adds a simulated step's true state, by bus index, to the histories. Steps come in time order. */
    public void addTruth(String feeder, Instant time, List<Truth> truth) {
        var steps = truths.computeIfAbsent(feeder, id -> new ConcurrentSkipListMap<>());
        steps.put(time, truth);
        // The truth runs a few steps ahead of the estimates.
        while (steps.size() > stepsKept() + FEWEST_STEPS) {
            steps.pollFirstEntry();
        }
    }

    /** Forgets all that came from the topics, which are about to be read afresh. */
    void clear() {
        views.clear();
        unreadTopics.clear();
        bytesPerStep.set(0);
        unassigned = new RejectionLog(UNASSIGNED_PAUSE, 0);
    }

    void register(Feeder feeder) {
        FeederView view = views.get(feeder.id());
        if (view == null) {
            views.put(feeder.id(), new FeederView(feeder));
        } else {
            bytesPerStep.addAndGet(-FeederHistory.bytesPerStep(view.network()));
            view.register(feeder);
        }
        bytesPerStep.addAndGet(FeederHistory.bytesPerStep(feeder.network()));
    }

    void retire(String feeder) {
        FeederView view = views.remove(feeder);
        if (view != null) {
            bytesPerStep.addAndGet(-FeederHistory.bytesPerStep(view.network()));
        }
    }

    /** Shows an estimate, unless its feeder is not registered. */
    void accept(Estimate estimate, Instant publishedAt) {
        find(estimate.feeder()).ifPresent(view -> view.accept(estimate, publishedAt, stepsKept()));
    }

    void accept(PhaseEstimate estimate) {
        find(estimate.feeder()).ifPresent(view -> view.accept(estimate, stepsKept()));
    }

    void accept(Finding finding, Instant publishedAt) {
        find(finding.feeder()).ifPresent(view -> view.accept(finding, publishedAt));
    }

    void accept(RejectedInput rejection, @Nullable String point, Instant at) {
        Optional.ofNullable(rejection.feeder())
                .flatMap(this::find)
                .ifPresentOrElse(view -> view.accept(rejection, point, at), () -> unassigned.add(rejection, point, at));
    }

    void markUnread(String topic) {
        unreadTopics.add(topic);
    }

    Set<String> unreadTopics() {
        return Set.copyOf(unreadTopics);
    }

    /** Sets the link's state, and tells whether that changed it. */
    synchronized boolean setLink(Link newLink) {
        boolean changed = link != newLink;
        link = newLink;
        notifyAll();
        return changed;
    }

    synchronized Link link() {
        return link;
    }

    /** The link's state once the topics are read, have failed, or the time is up. */
    synchronized Link awaitLoaded(Duration timeout) {
        long deadline = System.nanoTime() + timeout.toNanos();
        try {
            while (link == Link.LOADING && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return link;
    }

    /** Has the topics followed for a while. */
    void watch() {
        watchedAt = Instant.now();
    }

    boolean isWatched() {
        return watchedAt.isAfter(Instant.now().minus(WATCHED_FOR));
    }

    int size() {
        return views.size();
    }

    int stepsKept() {
        return (int) Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, HISTORY_BYTES / Math.max(1, bytesPerStep.get())));
    }

    Optional<FeederView> find(String feeder) {
        return Optional.ofNullable(views.get(feeder));
    }

    /** The rejections that name no registered feeder. */
    RejectionLog unassigned() {
        return unassigned;
    }

    List<FeederSummary> summaries(Instant now) {
        return views.entrySet().stream()
                .map(entry -> summary(entry.getKey(), entry.getValue(), now))
                .toList();
    }

    FeederSummary summary(String feeder, FeederView view, Instant now) {
        return view.summary(now, truths.containsKey(feeder));
    }

    /** With the truth, where a simulation gave it. */
    List<Series> busHistory(String feeder, FeederView view, String bus) {
        Map<Instant, List<Truth>> known = truths.get(feeder);
        int index = view.network().busIndex(bus);
        return view.busHistory(bus).stream()
                .map(series -> known == null || index < 0 || !series.phase().isEmpty()
                        ? series
                        : withTruth(series, known, index))
                .toList();
    }

    private static Series withTruth(Series series, Map<Instant, List<Truth>> known, int bus) {
        List<Sample> samples = series.samples().stream()
                .map(sample -> {
                    List<Truth> step = known.getOrDefault(sample.time(), List.of());
                    double truth = bus < step.size() ? step.get(bus).of(series.quantity()) : Double.NaN;
                    return new Sample(sample.time(), sample.value(), sample.sigma(), sample.reading(), truth);
                })
                .toList();
        return new Series(series.quantity(), series.phase(), samples);
    }
}

package io.gridgauge.stream.internal.web;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Settings;
import io.gridgauge.stream.internal.web.FeederSummary.Headline;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One registration of a feeder, with its newest estimate and its history. One thread writes; any may read. */
final class FeederView {
    private static final Duration STALE_MARGIN = Duration.ofMinutes(1);

    private record Newest(Estimate estimate, Instant publishedAt, Headline headline, Condition condition) {}

    private final Feeder feeder;
    private final int revision;
    private final History history;
    private volatile @Nullable Newest newest;

    /** Carries on from the feeder's earlier registration, if it had one. */
    FeederView(Feeder feeder, @Nullable FeederView earlier) {
        this.feeder = feeder;
        revision = Objects.hash(
                feeder.network().buses(),
                feeder.network().branches(),
                feeder.network().appliances());
        history = earlier == null ? new History() : earlier.history;
        newest = earlier == null ? null : earlier.newest;
    }

    Feeder feeder() {
        return feeder;
    }

    int busCount() {
        return feeder.network().publishedBusCount();
    }

    void accept(Estimate estimate, Instant publishedAt, int stepsKept) {
        history.add(estimate, stepsKept);
        newest = new Newest(estimate, publishedAt, Headline.of(estimate, feeder.network()), Condition.of(estimate));
    }

    Optional<Estimate> newest() {
        return Optional.ofNullable(newest).map(Newest::estimate);
    }

    Optional<Diagram> diagram() {
        return Optional.of(Diagram.of(feeder.network()));
    }

    Optional<List<History.Step>> history(String bus, Map<Instant, List<Truth>> truths) {
        return history.of(bus, truths);
    }

    FeederSummary summary(Instant now) {
        Newest shown = newest;
        if (shown == null) {
            return summary(Condition.WAITING, Double.NaN, null);
        }
        Settings settings = feeder.settings();
        Duration age = Duration.between(shown.publishedAt, now);
        Duration allowed = settings.step().multipliedBy(2).plus(STALE_MARGIN);
        Condition condition = age.compareTo(allowed) > 0 ? Condition.STALE : shown.condition;
        return summary(condition, (double) Math.max(0, age.toSeconds()), shown.headline);
    }

    private FeederSummary summary(Condition condition, double ageSeconds, @Nullable Headline headline) {
        Settings settings = feeder.settings();
        return new FeederSummary(
                feeder.id(),
                revision,
                busCount(),
                settings.method().label(),
                settings.step().toSeconds(),
                condition,
                ageSeconds,
                headline);
    }
}

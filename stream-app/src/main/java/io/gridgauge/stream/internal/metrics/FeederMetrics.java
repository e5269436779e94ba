package io.gridgauge.stream.internal.metrics;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What the estimator reports about the feeders that this instance holds. Thread-safe.
 *
 * <p>Only a tracked feeder's id becomes a label, so no sender of readings can add series.
 */
public final class FeederMetrics {
    private static final Duration[] SOLVE_BUCKETS = LongStream.of(1, 2, 5, 10, 25, 50, 100, 250, 1_000, 5_000, 30_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private final MeterRegistry registry;
    private final boolean perBus;
    private final Timer solveTimes;
    private final MeterGroup untracked;
    private final Map<String, FeederMeters> tracked = new ConcurrentHashMap<>();

    /** With {@code perBus}, each bus's voltage is a series of its own. */
    public FeederMetrics(MeterRegistry registry, boolean perBus) {
        this.registry = registry;
        this.perBus = perBus;
        untracked = new MeterGroup(registry, "");
        solveTimes = Timer.builder("gridgauge.solve.duration")
                .description("Time taken to solve one step of one feeder")
                .serviceLevelObjectives(SOLVE_BUCKETS)
                .register(registry);
    }

    /** Starts this feeder's series; for one that is tracked already, takes up its new registration. */
    public void track(Feeder feeder) {
        tracked.computeIfAbsent(feeder.id(), id -> new FeederMeters(registry, feeder, perBus))
                .register(feeder);
    }

    /** Ends the series of a feeder that was retired or has moved to another instance. */
    public void forget(String feeder) {
        tracked.computeIfPresent(feeder, (id, meters) -> {
            meters.remove();
            return null;
        });
    }

    public void estimated(Estimate estimate, Duration solveTime) {
        solveTimes.record(solveTime);
        ifTracked(estimate.feeder(), meters -> meters.estimated(estimate, solveTime));
    }

    /** Shows a multi-phase feeder's newest step by phase. */
    public void phases(PhaseEstimate estimate) {
        ifTracked(estimate.feeder(), meters -> meters.phases(estimate));
    }

    /** Replaces the feeder's open findings. */
    public void findings(String feeder, List<Finding> open) {
        ifTracked(feeder, meters -> meters.findings(open));
    }

    public void used(String feeder) {
        ifTracked(feeder, FeederMeters::used);
    }

    public void duplicate(String feeder) {
        ifTracked(feeder, FeederMeters::duplicate);
    }

    /** Counts a rejection, under an empty feeder label if it names no tracked feeder. The reason is one of a fixed few. */
    public void rejected(@Nullable String feeder, String reason) {
        FeederMeters meters = feeder == null ? null : tracked.get(feeder);
        (meters == null ? untracked : meters.group())
                .counter("readings.rejected", "Readings sent to the rejected topic", Tag.of("reason", reason))
                .increment();
    }

    private void ifTracked(String feeder, Consumer<FeederMeters> action) {
        FeederMeters meters = tracked.get(feeder);
        if (meters != null) {
            action.accept(meters);
        }
    }
}

package io.gridgauge.stream.internal.solving;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.Settings;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.Rejection;
import io.gridgauge.stream.internal.metrics.FeederMetrics;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.wire.Incoming;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Turns what one feeder's estimator says into records, metrics and log lines, leaving out what is published already. */
final class ResultCollector implements FeederEstimator.Listener {
    private final String feeder;
    private final OutputEncoder outputs;
    private final FeederMetrics metrics;
    private final UnsettledReadings unsettled;
    private final StepDeduplicator steps;
    private List<OutputRecord> records = new ArrayList<>();
    private Duration window = Duration.ZERO;
    private boolean replaying = true;
    private int stepsClosed;
    private long startNanos;

    ResultCollector(
            String feeder,
            OutputEncoder outputs,
            FeederMetrics metrics,
            UnsettledReadings unsettled,
            StepDeduplicator steps) {
        this.feeder = feeder;
        this.outputs = outputs;
        this.metrics = metrics;
        this.unsettled = unsettled;
        this.steps = steps;
    }

    StepDeduplicator steps() {
        return steps;
    }

    void configure(Settings settings) {
        window = settings.step().multipliedBy(settings.window());
    }

    void endReplay() {
        replaying = false;
        steps.endReplay();
    }

    void startTiming() {
        startNanos = System.nanoTime();
    }

    /** The records since the last call. */
    List<OutputRecord> takeRecords() {
        List<OutputRecord> taken = records;
        records = new ArrayList<>();
        return taken;
    }

    /** The number of steps closed since the last call, published or not. */
    int takeStepCount() {
        int count = stepsClosed;
        stepsClosed = 0;
        return count;
    }

    @Override
    public void onEstimate(Estimate estimate) {
        Duration solveTime = Duration.ofNanos(System.nanoTime() - startNanos);
        stepsClosed++;
        steps.startStep(estimate.time(), window);
        steps.estimate(() -> {
            metrics.estimated(estimate, solveTime);
            records.addAll(outputs.estimate(estimate));
        });
        startTiming();
    }

    @Override
    public void onPhases(PhaseEstimate phases) {
        steps.estimate(() -> {
            metrics.phases(phases);
            records.addAll(outputs.phases(phases));
        });
        startTiming();
    }

    @Override
    public void onFinding(Finding finding) {
        steps.finding(() -> records.addAll(outputs.finding(finding)));
    }

    /** Clears the findings that an estimator had open, and that its successor has not taken over. */
    void clearFindings(List<Finding> before, List<Finding> after, String cause) {
        for (Finding open : before) {
            if (after.stream().noneMatch(kept -> isSame(kept, open))) {
                long timeMs = Math.max(open.time().toEpochMilli(), steps.last().startMs());
                onFinding(new Finding(
                        feeder,
                        Instant.ofEpochMilli(timeMs),
                        Finding.State.CLEARED,
                        open.kind(),
                        open.element(),
                        open.phase(),
                        open.filed(),
                        open.estimated(),
                        open.sigma(),
                        cause));
            }
        }
    }

    @Override
    public void onUsed(Reading reading) {
        unsettled.settle(reading);
        if (!replaying) {
            metrics.used(feeder);
        }
    }

    @Override
    public void onDuplicate(Reading reading) {
        unsettled.settle(reading);
        if (!replaying) {
            metrics.duplicate(feeder);
        }
    }

    @Override
    public void onRejected(Reading reading, Rejection rejection) {
        UnsettledReadings.Entry entry = unsettled.settle(reading);
        reject(rejection.reason().label(), rejection.detail(), entry.reading(), entry.input());
    }

    void reject(String reason, String detail, Incoming.Valid reading, Input input) {
        if (!replaying) {
            records.add(outputs.rejection(reason, detail, reading, input));
        }
    }

    void rejectRegistration(String detail, Input input) {
        if (!replaying) {
            String topic = outputs.topics().feeders();
            records.add(outputs.rejection(
                    OutputEncoder.INVALID_FEEDER, detail, feeder, topic, input.origin(), input.payload()));
        }
    }

    private static boolean isSame(Finding one, Finding other) {
        return one.kind() == other.kind()
                && one.element().equals(other.element())
                && one.phase().equals(other.phase());
    }
}

package io.gridgauge.stream.internal.solving;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.Rejection;
import io.gridgauge.stream.internal.metrics.FeederMetrics;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.store.Snapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One feeder's estimator, kept on the heap between jobs. Jobs must be run one at a time and in the journal's order;
 * only {@link #close} may be called meanwhile.
 */
public final class FeederRunner implements AutoCloseable {
    /** After this long a job ends at the next entry, so that a feeder with a backlog takes turns with the others. */
    private static final long TIME_SLICE_NANOS = Duration.ofMillis(100).toNanos();

    @SuppressWarnings("ArrayRecordComponent") // Never compared as a record.
    private record Registered(byte[] record, FeederEstimator estimator) {}

    private final String id;
    private final OutputEncoder outputs;
    private final FeederMetrics metrics;
    private final SnapshotSchedule schedule;
    private final UnsettledReadings unsettled;
    private @Nullable Registered registered;
    private volatile boolean closed;

    public FeederRunner(String id, OutputEncoder outputs, FeederMetrics metrics, int snapshotSteps) {
        this.id = id;
        this.outputs = outputs;
        this.metrics = metrics;
        this.schedule = new SnapshotSchedule(id, snapshotSteps);
        this.unsettled = new UnsettledReadings(outputs);
    }

    /** Never throws: whatever goes wrong is this feeder's trouble alone. */
    public JobResult run(SolverJob job) {
        try {
            if (job.snapshot() != null && !closed) {
                restore(Snapshot.decode(job.snapshot()));
            }
            return apply(job);
        } catch (RuntimeException | Error e) {
            return new JobResult.Faulted(e);
        }
    }

    /** Ends the feeder's metrics, and a running job at its next entry. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            metrics.forget(id);
        }
    }

    private JobResult apply(SolverJob job) {
        long deadline = System.nanoTime() + TIME_SLICE_NANOS;
        Results results = new Results();
        long position = job.from();
        long newBytes = 0;
        for (byte[] entry : job.entries()) {
            if (closed || (position > job.from() && System.nanoTime() - deadline > 0)) {
                break;
            }
            results.silent = position < job.published();
            apply(Input.decode(entry), position < job.abandoned(), results);
            schedule.countEntry(entry.length);
            newBytes += results.silent ? 0 : entry.length;
            position++;
        }
        byte[] snapshot = position >= job.published() ? dueSnapshot() : null;
        OpenSteps open =
                registered == null ? null : OpenSteps.of(registered.estimator()).orElse(null);
        return new JobResult.Done(position, newBytes, results.records, snapshot, open);
    }

    private void apply(Input input, boolean abandoned, Results results) {
        results.startTiming();
        switch (input.kind()) {
            case READINGS -> outputs.readings(input).forEach(reading -> accept(reading, input, results));
            case REGISTRATION -> {
                if (!abandoned) {
                    register(input, results);
                }
            }
            case RETIREMENT -> {
                closeOpenSteps(results);
                take(null);
            }
            case IDLE -> closeOpenSteps(results);
            case ELAPSED -> {
                if (registered != null) {
                    registered.estimator().closeStepsEndedBy(Instant.ofEpochMilli(input.firstTimeMs()), results);
                }
            }
        }
    }

    private void accept(Reading reading, Input input, Results results) {
        if (registered == null) {
            results.reject(OutputEncoder.UNKNOWN_FEEDER, "the feeder has no usable registration", reading, input);
        } else {
            unsettled.add(reading, input);
            registered.estimator().accept(reading, results);
        }
    }

    private void closeOpenSteps(Results results) {
        if (registered != null) {
            registered.estimator().closeOpenSteps(results);
            unsettled.clear();
        }
    }

    private void register(Input input, Results results) {
        if (registered != null && Arrays.equals(registered.record(), input.payload())) {
            return;
        }
        try {
            Feeder feeder = outputs.stored().decodeFeeder(input.payload());
            FeederEstimator estimator = registered == null
                    ? new FeederEstimator(feeder)
                    : registered.estimator().reconfigured(feeder);
            take(new Registered(input.payload(), estimator));
        } catch (InputException e) {
            results.rejectRegistration(String.valueOf(e.getMessage()), input);
        }
    }

    private void restore(Snapshot snapshot) {
        Feeder feeder = outputs.stored().decodeFeeder(snapshot.registration());
        take(new Registered(snapshot.registration(), FeederEstimator.restore(feeder, snapshot.checkpoint())));
        unsettled.restore(snapshot.unsettled());
    }

    /** Synchronized with {@link #close}, so that a late job cannot touch the metrics of this runner's successor. */
    private synchronized void take(@Nullable Registered next) {
        registered = next;
        if (closed) {
            return;
        }
        if (next == null) {
            metrics.forget(id);
        } else {
            metrics.track(next.estimator().feeder());
        }
    }

    private byte @Nullable [] dueSnapshot() {
        if (registered == null) {
            return new byte[0];
        }
        if (!schedule.isDue()) {
            return null;
        }
        byte[] snapshot =
                new Snapshot(registered.record(), registered.estimator().checkpoint(), unsettled.save()).encode();
        schedule.taken(snapshot.length);
        return snapshot;
    }

    /** Collects a job's records and counts, except while it replays what is published already. */
    private final class Results implements FeederEstimator.Listener {
        final List<OutputRecord> records = new ArrayList<>();
        boolean silent;
        private long startNanos;

        void startTiming() {
            startNanos = System.nanoTime();
        }

        @Override
        public void onEstimate(Estimate estimate) {
            schedule.countStep();
            if (!silent) {
                metrics.estimated(estimate, Duration.ofNanos(System.nanoTime() - startNanos));
                records.addAll(outputs.estimate(estimate));
            }
            startTiming();
        }

        @Override
        public void onUsed(Reading reading) {
            unsettled.settle(reading);
            if (!silent) {
                metrics.used(id);
            }
        }

        @Override
        public void onDuplicate(Reading reading) {
            unsettled.settle(reading);
            if (!silent) {
                metrics.duplicate(id);
            }
        }

        @Override
        public void onRejected(Reading reading, Rejection rejection) {
            reject(rejection.reason().label(), rejection.detail(), reading, unsettled.settle(reading));
        }

        void reject(String reason, String detail, Reading reading, Input input) {
            if (!silent) {
                records.add(outputs.rejection(reason, detail, reading, input));
            }
        }

        void rejectRegistration(String detail, Input input) {
            if (!silent) {
                String topic = outputs.topics().feeders();
                records.add(outputs.rejection(
                        OutputEncoder.INVALID_FEEDER, detail, id, topic, input.origin(), input.payload()));
            }
        }
    }
}

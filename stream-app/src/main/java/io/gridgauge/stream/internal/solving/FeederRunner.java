package io.gridgauge.stream.internal.solving;

import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Finding;
import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.metrics.FeederMetrics;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.store.PublishedStep;
import io.gridgauge.stream.internal.store.Snapshot;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.Registration;
import io.gridgauge.stream.internal.wire.StoredRegistration;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
    private final LastStepLookup lastSteps;
    private final SnapshotSchedule schedule;
    private final UnsettledReadings unsettled;
    private @Nullable Registered registered;
    private volatile boolean closed;

    @SuppressWarnings("NullAway.Init") // By the first job.
    private ResultCollector results;

    public FeederRunner(
            String id, OutputEncoder outputs, FeederMetrics metrics, LastStepLookup lastSteps, int snapshotSteps) {
        this.id = id;
        this.outputs = outputs;
        this.metrics = metrics;
        this.lastSteps = lastSteps;
        this.schedule = new SnapshotSchedule(id, snapshotSteps);
        this.unsettled = new UnsettledReadings(outputs);
    }

    /** Never throws: whatever goes wrong is this feeder's trouble alone. */
    public JobResult run(SolverJob job) {
        try {
            if (results == null) {
                restore(job);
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

    private void restore(SolverJob job) {
        boolean stored = job.lastStep() != null;
        Optional<PublishedStep> last = stored ? Optional.ofNullable(job.lastStep()) : lastSteps.lastOf(id);
        results = new ResultCollector(id, outputs, metrics, unsettled, new StepDeduplicator(last, stored));
        if (job.snapshot() != null && !closed) {
            Snapshot snapshot = Snapshot.decode(job.snapshot());
            Registration registration = StoredRegistration.decode(snapshot.registration());
            take(new Registered(
                    snapshot.registration(),
                    FeederEstimator.restore(registration.feeder(), registration.learning(), snapshot.checkpoint())));
            unsettled.restore(snapshot.unsettled());
        }
    }

    private JobResult apply(SolverJob job) {
        long deadline = System.nanoTime() + TIME_SLICE_NANOS;
        long position = job.from();
        long newBytes = 0;
        for (byte[] entry : job.entries()) {
            if (closed || (position > job.from() && System.nanoTime() - deadline > 0)) {
                break;
            }
            if (position >= job.published()) {
                results.endReplay();
                newBytes += entry.length;
            }
            apply(Input.decode(entry), position < job.abandoned());
            schedule.countEntry(entry.length, results.takeStepCount());
            position++;
        }
        byte[] snapshot = null;
        if (position >= job.published()) {
            results.endReplay();
            snapshot = dueSnapshot();
        }
        reportFindings();
        OpenSteps open =
                registered == null ? null : OpenSteps.of(registered.estimator()).orElse(null);
        return new JobResult.Done(
                position, newBytes, results.takeRecords(), results.steps().last(), snapshot, open);
    }

    private void apply(Input input, boolean abandoned) {
        results.startTiming();
        switch (input.kind()) {
            case READINGS -> outputs.readings(input).forEach(reading -> accept(reading, input));
            case REGISTRATION -> {
                if (!abandoned) {
                    register(input);
                }
            }
            case RETIREMENT -> retire();
            case IDLE -> closeOpenSteps();
            case ELAPSED -> {
                if (registered != null) {
                    registered.estimator().closeStepsEndedBy(Instant.ofEpochMilli(input.firstTimeMs()), results);
                }
            }
            case UNDECODED -> throw new IllegalStateException("the journal holds a record that was never decoded");
        }
    }

    private void accept(Incoming.Valid reading, Input input) {
        if (registered == null) {
            results.reject(OutputEncoder.UNKNOWN_FEEDER, "the feeder has no usable registration", reading, input);
            return;
        }
        FeederEstimator estimator = registered.estimator();
        Incoming explained = reading.explainedBy(estimator.feeder().points());
        if (explained instanceof Incoming.Valid valid) {
            unsettled.add(valid, input);
            input.origin()
                    .arrival()
                    .ifPresentOrElse(
                            arrival -> estimator.accept(valid.phaseReading(), arrival, results),
                            () -> estimator.accept(valid.phaseReading(), results));
        } else if (explained instanceof Incoming.Invalid bad) {
            results.reject(bad.reason(), bad.detail(), reading, input);
        }
    }

    private void closeOpenSteps() {
        if (registered != null) {
            registered.estimator().closeOpenSteps(results);
            unsettled.clear();
        }
    }

    private void retire() {
        closeOpenSteps();
        results.clearFindings(findings(), List.of(), "the feeder was retired");
        results.steps().retired();
        take(null);
    }

    private void register(Input input) {
        if (registered != null && Arrays.equals(registered.record(), input.payload())) {
            return;
        }
        List<Finding> before = findings();
        try {
            Registration next = StoredRegistration.decode(input.payload());
            FeederEstimator estimator = registered == null
                    ? new FeederEstimator(next.feeder(), next.learning())
                    : registered.estimator().reconfigured(next.feeder(), next.learning());
            take(new Registered(input.payload(), estimator));
        } catch (InputException e) {
            results.rejectRegistration(String.valueOf(e.getMessage()), input);
        }
        results.clearFindings(before, findings(), "the feeder's registration has changed");
    }

    private List<Finding> findings() {
        return registered == null
                ? List.of()
                : List.copyOf(registered.estimator().findings());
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
            results.configure(next.estimator().feeder().settings());
            metrics.track(next.estimator().feeder());
        }
    }

    private synchronized void reportFindings() {
        if (!closed) {
            metrics.findings(id, findings());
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
        results.steps().snapshotTaken();
        return snapshot;
    }
}

package io.gridgauge.stream.internal.topology;

import io.gridgauge.stream.internal.solving.FeederRunner;
import io.gridgauge.stream.internal.solving.JobResult;
import io.gridgauge.stream.internal.solving.LastStepLookup;
import io.gridgauge.stream.internal.solving.OpenSteps;
import io.gridgauge.stream.internal.solving.OutputRecord;
import io.gridgauge.stream.internal.solving.SolverJob;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.store.Journal;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes one feeder's journal through its estimator, a job at a time, and records what comes back. For the stream thread
 * only: a solver thread sees nothing but its {@link Execution}.
 */
final class FeederExecutor {
    private static final Logger LOG = LoggerFactory.getLogger(FeederExecutor.class);
    private static final int JOB_BYTES = 64 << 10;
    private static final Duration SLOW = Duration.ofSeconds(5);
    private static final Duration HUNG = Duration.ofMinutes(1);
    private static final long FIRST_RETRY_MS = 5_000;
    private static final long LONGEST_RETRY_MS = 300_000;

    /** One job on its way to a solver thread and back. */
    final class Execution {
        private volatile long startNanos;
        private volatile boolean running;
        private volatile @Nullable JobResult result;

        FeederExecutor executor() {
            return FeederExecutor.this;
        }
    }

    private final String feeder;
    private final Journal journal;
    private final SharedServices services;
    private final LastStepLookup lastSteps;
    private @Nullable FeederRunner runner;
    private @Nullable Execution execution;
    private @Nullable OpenSteps open;
    private boolean restored;
    private long applied;
    private long retryAtMs;
    private long retryDelayMs;

    FeederExecutor(String feeder, Journal journal, SharedServices services, LastStepLookup lastSteps) {
        this.feeder = feeder;
        this.journal = journal;
        this.services = services;
        this.lastSteps = lastSteps;
    }

    void append(Input input) {
        journal.append(input);
        // Retiring is the operator's way out for a feeder that would never get as far as its retirement.
        if (input.kind() == Input.Kind.RETIREMENT && cannotRun()) {
            journal.abandon();
            close();
            retryAtMs = 0;
        }
    }

    /** Hands the next job to a solver, if there is one and none is out. The first job restores the estimator. */
    boolean start(long nowMs, Consumer<Execution> finished) {
        boolean restoring = runner == null;
        if (execution != null || nowMs < retryAtMs || (restoring ? journal.isEmpty() : applied == journal.end())) {
            return false;
        }
        if (runner == null) {
            int snapshotSteps = services.limits().snapshotSteps();
            runner = new FeederRunner(feeder, services.outputs(), services.metrics(), lastSteps, snapshotSteps);
            applied = journal.start();
        }
        byte[] snapshot = restoring ? journal.snapshot().orElse(null) : null;
        SolverJob job = new SolverJob(
                snapshot,
                applied,
                journal.read(applied, JOB_BYTES),
                journal.published(),
                journal.abandoned(),
                journal.lastStep().orElse(null));
        FeederRunner owner = runner;
        Execution started = new Execution();
        execution = started;
        services.solvers().execute(() -> {
            started.startNanos = System.nanoTime();
            started.running = true;
            started.result = owner.run(job);
            started.running = false;
            finished.accept(started);
        });
        return true;
    }

    /** Records a finished job, and returns the records that must be published in the same transaction. */
    List<OutputRecord> finish(Execution finished, long nowMs) {
        if (!finished.equals(execution)) {
            return List.of();
        }
        execution = null;
        if (finished.result instanceof JobResult.Done done) {
            record(done);
            return done.records();
        }
        if (finished.result instanceof JobResult.Faulted faulted) {
            close();
            retryDelayMs = Math.min(LONGEST_RETRY_MS, Math.max(FIRST_RETRY_MS, 2 * retryDelayMs));
            retryAtMs = nowMs + retryDelayMs;
            LOG.error(
                    "Feeder {} cannot run; its inputs are kept, and it is tried again in {} s",
                    feeder,
                    retryDelayMs / 1000,
                    faulted.cause());
        }
        return List.of();
    }

    /** Closes the steps that a silence at this time ends. Does nothing while inputs are still to be applied. */
    void noteSilence(long nowMs) {
        if (open != null && execution == null && applied == journal.end()) {
            open.onSilenceAt(nowMs).ifPresent(journal::append);
        }
    }

    Journal journal() {
        return journal;
    }

    boolean isBusy() {
        return execution != null;
    }

    boolean isSlow() {
        return hasRunFor(SLOW);
    }

    boolean isFaulted() {
        return retryDelayMs > 0;
    }

    /** Whether the estimator has yet to get back to where the journal's last owner left it. */
    boolean isRestoring() {
        return !restored && journal.published() > 0 && !journal.isEmpty();
    }

    /** Whether the journal has reached its bound, with no solver in sight to empty it. */
    boolean isFull() {
        return cannotRun() && journal.waitingBytes() >= services.limits().backlogBytes();
    }

    /** Drops the estimator, and disowns its job. The next job rebuilds it from the store. */
    void close() {
        if (runner != null) {
            runner.close();
        }
        runner = null;
        execution = null;
        open = null;
        restored = false;
    }

    private void record(JobResult.Done done) {
        // Getting through the replay again is no recovery from a fault in the entry that follows it.
        if (done.to() > journal.published() || done.to() == journal.end()) {
            retryDelayMs = 0;
        }
        restored = done.to() >= journal.published();
        applied = done.to();
        open = done.open();
        journal.publishedTo(done.to(), done.bytes(), done.lastStep());
        if (done.snapshot() != null) {
            journal.compact(done.to(), done.snapshot());
        }
    }

    private boolean cannotRun() {
        return isFaulted() || hasRunFor(HUNG);
    }

    private boolean hasRunFor(Duration duration) {
        return execution != null && execution.running && System.nanoTime() - execution.startNanos > duration.toNanos();
    }
}

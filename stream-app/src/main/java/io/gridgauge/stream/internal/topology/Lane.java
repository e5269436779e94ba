package io.gridgauge.stream.internal.topology;

import io.gridgauge.stream.internal.solving.FeederRunner;
import io.gridgauge.stream.internal.solving.Job;
import io.gridgauge.stream.internal.solving.OpenSteps;
import io.gridgauge.stream.internal.solving.Outcome;
import io.gridgauge.stream.internal.solving.Outgoing;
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
 * only: a solver thread sees nothing but its {@link Turn}.
 */
final class Lane {
    private static final Logger LOG = LoggerFactory.getLogger(Lane.class);
    private static final int JOB_BYTES = 64 << 10;
    private static final Duration SLOW = Duration.ofSeconds(5);
    private static final Duration HUNG = Duration.ofMinutes(1);
    private static final long FIRST_RETRY_MS = 5_000;
    private static final long LONGEST_RETRY_MS = 300_000;

    /** One job on its way to a solver thread and back. */
    final class Turn {
        private volatile long startNanos;
        private volatile boolean running;
        private volatile @Nullable Outcome outcome;

        Lane lane() {
            return Lane.this;
        }
    }

    private final String feeder;
    private final Journal journal;
    private final Surroundings surroundings;
    private @Nullable FeederRunner runner;
    private @Nullable Turn turn;
    private @Nullable OpenSteps open;
    private long applied;
    private long retryAtMs;
    private long retryDelayMs;

    Lane(String feeder, Journal journal, Surroundings surroundings) {
        this.feeder = feeder;
        this.journal = journal;
        this.surroundings = surroundings;
    }

    void append(Input input) {
        journal.append(input);
        // Retiring is the operator's way out for a feeder that would never get as far as its retirement.
        if (input.kind() == Input.Kind.RETIREMENT && (isFaulted() || hasRunFor(HUNG))) {
            journal.abandon();
            close();
            retryAtMs = 0;
        }
    }

    /** Hands the next job to a solver, if there is one and none is out. The first job restores the estimator. */
    boolean start(long nowMs, Consumer<Turn> finished) {
        boolean restoring = runner == null;
        if (turn != null || nowMs < retryAtMs || (restoring ? journal.isEmpty() : applied == journal.end())) {
            return false;
        }
        if (runner == null) {
            int snapshotSteps = surroundings.rules().snapshotSteps();
            runner = new FeederRunner(feeder, surroundings.outputs(), surroundings.metrics(), snapshotSteps);
            applied = journal.start();
        }
        byte[] snapshot = restoring ? journal.snapshot().orElse(null) : null;
        Job job =
                new Job(snapshot, applied, journal.read(applied, JOB_BYTES), journal.published(), journal.abandoned());
        FeederRunner owner = runner;
        Turn started = new Turn();
        turn = started;
        surroundings.solvers().execute(() -> {
            started.startNanos = System.nanoTime();
            started.running = true;
            started.outcome = owner.run(job);
            started.running = false;
            finished.accept(started);
        });
        return true;
    }

    /** Records a finished job, and returns the records that must be published in the same transaction. */
    List<Outgoing> finish(Turn finished, long nowMs) {
        if (!finished.equals(turn)) {
            return List.of();
        }
        turn = null;
        if (finished.outcome instanceof Outcome.Done done) {
            record(done);
            return done.records();
        }
        if (finished.outcome instanceof Outcome.Faulted faulted) {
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
        if (open != null && turn == null && applied == journal.end()) {
            open.onSilenceAt(nowMs).ifPresent(journal::append);
        }
    }

    Journal journal() {
        return journal;
    }

    boolean isBusy() {
        return turn != null;
    }

    boolean isSlow() {
        return hasRunFor(SLOW);
    }

    boolean isFaulted() {
        return retryDelayMs > 0;
    }

    /** Drops the estimator, and disowns its job. The next job rebuilds it from the store. */
    void close() {
        if (runner != null) {
            runner.close();
        }
        runner = null;
        turn = null;
        open = null;
    }

    private void record(Outcome.Done done) {
        // Getting through the replay again is no recovery from a fault in the entry that follows it.
        if (done.to() > journal.published() || done.to() == journal.end()) {
            retryDelayMs = 0;
        }
        applied = done.to();
        open = done.open();
        journal.publishedTo(done.to(), done.bytes());
        if (done.snapshot() != null) {
            journal.compact(done.to(), done.snapshot());
        }
    }

    private boolean hasRunFor(Duration duration) {
        return turn != null && turn.running && System.nanoTime() - turn.startNanos > duration.toNanos();
    }
}

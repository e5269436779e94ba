package io.gridgauge.stream.internal.topology;

import io.gridgauge.stream.internal.solving.OutputRecord;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Starts one task's jobs, and publishes their results from the stream thread. */
final class JobDispatcher {
    private static final Duration COLLECT_INTERVAL = Duration.ofMillis(10);
    private static final long MAX_WAIT_MS = 50;

    private final ProcessorContext<byte[], OutputRecord> context;
    private final BlockingQueue<FeederExecutor.Execution> finished = new LinkedBlockingQueue<>();
    private int jobsOut;
    private @Nullable Cancellable collector;

    JobDispatcher(ProcessorContext<byte[], OutputRecord> context) {
        this.context = context;
    }

    void start(FeederExecutor executor) {
        if (executor.start(context.currentSystemTimeMs(), finished::add)) {
            jobsOut++;
            // Every punctuation costs a commit, so this one runs only while there is something to wait for.
            if (collector == null) {
                collector =
                        context.schedule(COLLECT_INTERVAL, PunctuationType.WALL_CLOCK_TIME, nowMs -> collectOrRest());
            }
        }
    }

    /** Publishes the results that are ready, as far as one {@link TimeBudget} allows. */
    void collect() {
        TimeBudget budget = new TimeBudget();
        while (!finished.isEmpty() && budget.hasTime()) {
            finish(finished.remove());
        }
    }

    /** Slows the intake to the solvers' pace, by waiting briefly for one result. */
    void awaitOne() {
        try {
            FeederExecutor.Execution execution = finished.poll(MAX_WAIT_MS, TimeUnit.MILLISECONDS);
            if (execution != null) {
                finish(execution);
            }
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    int jobsOut() {
        return jobsOut;
    }

    /** With the present time, like all that we write, so that retention does not eat a replay's estimates. */
    void publish(OutputRecord record) {
        context.forward(new Record<>(record.key(), record, context.currentSystemTimeMs()));
    }

    private void finish(FeederExecutor.Execution execution) {
        jobsOut--;
        execution.executor().finish(execution, context.currentSystemTimeMs()).forEach(this::publish);
        start(execution.executor());
    }

    private void collectOrRest() {
        collect();
        if (jobsOut == 0 && collector != null) {
            collector.cancel();
            collector = null;
        }
    }
}

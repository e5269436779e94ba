package io.gridgauge.stream.internal.topology;

import io.gridgauge.stream.internal.metrics.FeederMetrics;
import io.gridgauge.stream.internal.progress.InputProgress;
import io.gridgauge.stream.internal.solving.LastStepLookup;
import io.gridgauge.stream.internal.solving.OutputEncoder;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * What the tasks of one instance share. Every part is thread-safe.
 *
 * @param lastSteps gives each task a search of its own, which then reads the topic as it is once the task is ours
 */
public record SharedServices(
        ProcessingLimits limits,
        InputDecoder decoder,
        OutputEncoder outputs,
        InputProgress progress,
        Supplier<LastStepLookup> lastSteps,
        Executor solvers,
        FeederMetrics metrics,
        BacklogMonitor backlog) {}

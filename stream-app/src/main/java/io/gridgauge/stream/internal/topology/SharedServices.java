package io.gridgauge.stream.internal.topology;

import io.gridgauge.stream.internal.metrics.FeederMetrics;
import io.gridgauge.stream.internal.progress.InputProgress;
import io.gridgauge.stream.internal.solving.OutputEncoder;
import java.util.concurrent.Executor;

/** What the tasks of one instance share. Every part is thread-safe. */
public record SharedServices(
        ProcessingLimits limits,
        OutputEncoder outputs,
        InputProgress progress,
        Executor solvers,
        FeederMetrics metrics,
        BacklogMonitor backlog) {}

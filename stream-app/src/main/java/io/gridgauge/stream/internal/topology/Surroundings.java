package io.gridgauge.stream.internal.topology;

import io.gridgauge.stream.internal.metrics.FeederMetrics;
import io.gridgauge.stream.internal.progress.InputProgress;
import io.gridgauge.stream.internal.solving.Outputs;
import java.util.concurrent.Executor;

/** What the tasks of one instance share. Every part is thread-safe. */
public record Surroundings(
        Rules rules,
        Outputs outputs,
        InputProgress progress,
        Executor solvers,
        FeederMetrics metrics,
        Workload workload) {}

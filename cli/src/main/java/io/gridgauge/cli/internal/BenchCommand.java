package io.gridgauge.cli.internal;

import io.gridgauge.cli.internal.bench.AccuracyBench;
import io.gridgauge.cli.internal.bench.BenchOptions;
import io.gridgauge.cli.internal.bench.Benchmark;
import io.gridgauge.cli.internal.bench.BrokerBench;
import io.gridgauge.cli.internal.bench.ColdBench;
import io.gridgauge.cli.internal.bench.MemoryBench;
import io.gridgauge.cli.internal.bench.PhaseBench;
import io.gridgauge.cli.internal.bench.ReadBench;
import io.gridgauge.cli.internal.bench.ReleaseBench;
import io.gridgauge.cli.internal.bench.ScaleBench;
import io.gridgauge.cli.internal.bench.StepBench;
import io.gridgauge.cli.internal.bench.WarmBench;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "bench",
        description = {"Measures speed, scale and accuracy.", "Without a command it runs step, warm, scale and cold."},
        subcommands = {
            StepBench.class,
            PhaseBench.class,
            MemoryBench.class,
            ReleaseBench.class,
            WarmBench.class,
            ScaleBench.class,
            ColdBench.class,
            BrokerBench.class,
            AccuracyBench.class,
            ReadBench.class
        })
final class BenchCommand implements Runnable {
    @Mixin
    private BenchOptions options;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        Benchmark.runSuite(options, spec.commandLine().getOut());
    }
}

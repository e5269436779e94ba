package io.gridgauge.cli.internal.bench;

import io.gridgauge.grid.InputException;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** A timing benchmark that prints a heading and a table, alone as a command or as part of the whole suite. */
public abstract class Benchmark implements Runnable {
    @Mixin
    private BenchOptions options;

    @Spec
    private CommandSpec spec;

    /** Runs those that need no broker, one after another. */
    public static void runSuite(BenchOptions options, PrintWriter out) {
        run(List.of(new StepBench(), new WarmBench(), new ScaleBench(), new ColdBench()), options, out);
    }

    @Override
    public final void run() {
        if (!spec.parent().commandLine().getParseResult().matchedOptions().stream()
                .allMatch(OptionSpec::inherited)) {
            throw new InputException("put the flags after '" + spec.name() + "'");
        }
        run(List.of(this), options, spec.commandLine().getOut());
    }

    abstract String heading();

    abstract MarkdownTable measure(BenchOptions options);

    private static void run(List<Benchmark> benchmarks, BenchOptions options, PrintWriter out) {
        out.printf("%s%n%n", Resources.describe());
        for (Benchmark benchmark : benchmarks) {
            out.printf("%s%n%n", benchmark.heading()).flush();
            benchmark.measure(options).print(out);
        }
    }
}

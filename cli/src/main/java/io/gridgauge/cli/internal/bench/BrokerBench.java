package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.formats.ReadingTable;
import io.gridgauge.grid.InputException;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.service.EstimatorService;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * What Kafka adds to the cost of a step. The service runs in this JVM, so that its heap and all its CPU time can be
 * measured, and the broker in another.
 */
@Command(name = "broker", description = "Runs many feeders through a real broker with exactly-once. Takes minutes.")
public final class BrokerBench implements Callable<Integer> {
    private static final int BASELINE_FEEDERS = 5;
    private static final int BASELINE_WINDOWS = 10;
    private static final int BASELINE_RUNS = 10;
    /** Restoring takes paths that make the JIT compiler redo much of its work. */
    private static final int WARM_UP_STEPS = 24;

    private static final int PACED_STEPS = 4;

    @Option(names = "--network", paramLabel = "F", description = "Every feeder's network (default: ${DEFAULT-VALUE}).")
    private String network = "case33bw";

    @Option(names = "--feeders", paramLabel = "N", description = "How many (default: ${DEFAULT-VALUE}).")
    private int feeders = 1000;

    @Option(
            names = "--steps",
            paramLabel = "N",
            description =
                    "Steps of each feeder to time; a multiple of 64 gives each its share of snapshots (default: ${DEFAULT-VALUE}).")
    private int steps = 64;

    @Option(
            names = "--threads",
            paramLabel = "N",
            split = ",",
            description = "Stream threads, each with one solver thread (default: 1,2).")
    private List<Integer> threads = List.of(1, 2);

    @Option(
            names = "--rate",
            paramLabel = "N",
            description = "Steps a second while latency is measured (default: ${DEFAULT-VALUE}).")
    private int rate = 200;

    @Spec
    private CommandSpec spec;

    /** Steps per CPU second without Kafka. */
    private record Baseline(double command, double estimator) {}

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (feeders < 1 || steps < 1 || rate < 1 || threads.stream().anyMatch(count -> count < 1)) {
            throw new InputException("--feeders, --steps, --threads and --rate must be at least 1");
        }
        Scenario scenario = BenchOptions.partlyRead(RadialFeeders.generateOrRead(network, 1));
        PrintWriter out = spec.commandLine().getOut();
        out.printf("%s%n%n%d feeders of %s through a broker%n%n", Resources.describe(), feeders, network)
                .flush();
        Path directory = Files.createTempDirectory("gridgauge-bench");
        try (BrokerProcess broker = BrokerProcess.start(directory.resolve("broker"))) {
            Baseline baseline = baseline(scenario, directory.resolve("readings.csv"));
            KafkaSettings settings = KafkaSettings.of(broker.bootstrap())
                    .with("gridgauge.port", "0")
                    .with("gridgauge.idle", "1h")
                    .with("gridgauge.state.dir", directory.resolve("state").toString());
            measure(settings, scenario, broker, baseline, out);
        } finally {
            Utils.delete(directory.toFile());
        }
        return ExitCode.OK;
    }

    private void measure(
            KafkaSettings settings, Scenario scenario, BrokerProcess broker, Baseline baseline, PrintWriter out)
            throws IOException, InterruptedException {
        MarkdownTable speed = new MarkdownTable(
                "threads", "readings/s", "steps/s", "steps/CPU s", "of estimate", "of estimator", "p50 ms", "p99 ms");
        MarkdownTable cost = new MarkdownTable(
                "threads",
                "heap MB",
                "restart s",
                "broker ms/step",
                "readings B/step",
                "by-feeder B/step",
                "changelog B/step",
                "estimates B/step");
        try (FleetLoad load = new FleetLoad(settings, scenario, feeders)) {
            progress("filling the windows");
            EstimatorService filling = start(settings, Runtime.getRuntime().availableProcessors());
            try (filling) {
                load.flood(Settings.DEFAULTS.window() + FleetLoad.STEPS_OPEN);
            }
            for (int count : threads) {
                progress("measuring with " + count + " thread(s)");
                long startNanos = System.nanoTime();
                EstimatorService service = start(settings, count);
                try (service) {
                    load.flood(1);
                    double restartSeconds = (System.nanoTime() - startNanos) / 1e9;

                    load.flood(WARM_UP_STEPS);
                    Usage before = Usage.now(broker);
                    long readings = load.flood(steps);
                    Usage used = Usage.now(broker).minus(before);
                    double[] latencyMs = load.paced(PACED_STEPS, rate);

                    double done = (double) steps * feeders;
                    double perCpuSecond = done / used.serviceCpuSeconds();
                    speed.row(
                            count,
                            readings / used.wallSeconds(),
                            done / used.wallSeconds(),
                            perCpuSecond,
                            perCpuSecond / baseline.command(),
                            perCpuSecond / baseline.estimator(),
                            quantile(latencyMs, 0.5),
                            quantile(latencyMs, 0.99));
                    cost.row(
                            count,
                            Resources.liveHeapBytes() / 1e6,
                            restartSeconds,
                            1e3 * used.brokerCpuSeconds() / done,
                            used.readingBytes() / done,
                            used.routedBytes() / done,
                            used.changelogBytes() / done,
                            used.estimateBytes() / done);
                }
            }
        }
        new MarkdownTable("without Kafka", "steps/CPU s")
                .row("estimate, from CSV to CSV", baseline.command())
                .row("estimator alone", baseline.estimator())
                .print(out);
        speed.print(out);
        cost.print(out);
    }

    private Baseline baseline(Scenario scenario, Path file) throws IOException {
        progress("timing estimate");
        int fileSteps = BASELINE_WINDOWS * Settings.DEFAULTS.window();
        try (Writer csv = Files.newBufferedWriter(file)) {
            csv.write(ReadingTable.phaseHeader());
            for (int feeder = 0; feeder < Math.min(feeders, BASELINE_FEEDERS); feeder++) {
                for (SimulatedStep step : scenario.simulate("f" + feeder).take(fileSteps)) {
                    csv.write(ReadingTable.phaseRows(step.phaseReadings()));
                }
            }
        }
        // The best run counts: on a busy machine the JIT compiler needs several to finish.
        double cpuSeconds = Double.POSITIVE_INFINITY;
        for (int run = 0; run < BASELINE_RUNS; run++) {
            cpuSeconds = Math.min(cpuSeconds, estimate(file));
        }
        double millis = new Stopwatch(1)
                .measure(Settings.DEFAULTS.window(), List.of(new EstimatorWorkload(scenario, Settings.DEFAULTS)))
                .get(0)
                .millis();
        return new Baseline(Math.min(feeders, BASELINE_FEEDERS) * fileSteps / cpuSeconds, 1e3 / millis);
    }

    /** The calling thread's CPU seconds for the real command. Leaving out the collector's favours the baseline. */
    private double estimate(Path file) throws IOException {
        Path feederFile = file.resolveSibling("network.feeder");
        Files.writeString(feederFile, FeederFile.write(RadialFeeders.generateOrRead(network, 1)));
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        CommandLine command = Objects.requireNonNull(spec.root().subcommands().get("estimate"))
                .setOut(nowhere)
                .setErr(nowhere);
        double start = Resources.threadCpuSeconds();
        if (command.execute("--network", feederFile.toString(), "--readings", file.toString()) != ExitCode.OK) {
            throw new IllegalStateException("estimate failed on simulated readings");
        }
        return Resources.threadCpuSeconds() - start;
    }

    private static EstimatorService start(KafkaSettings settings, int threads) throws IOException {
        String count = String.valueOf(threads);
        return EstimatorService.start(settings.with("gridgauge.threads", count).with("gridgauge.solvers", count));
    }

    private static double quantile(double[] sorted, double share) {
        return sorted[(int) Math.ceil(share * sorted.length) - 1];
    }

    private void progress(String message) {
        spec.commandLine().getErr().println(message);
    }
}

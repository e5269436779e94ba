package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Settings;
import io.gridgauge.simulator.internal.loads.Loads;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** How the time and memory of the default method grow with the feeder and with the window. */
@Command(name = "scale", description = "Times and weighs calibrated with ten times the buses and ten times the window.")
public final class ScaleBench extends Benchmark {
    private static final int BASE_BUSES = 100;
    /** About as many conductors. */
    private static final int BASE_THREE_PHASE_BUSES = 30;

    private static final int TIMED_STEPS = 96;

    @Option(
            names = "--most-buses",
            paramLabel = "N",
            description =
                    "Grow tenfold from 100 buses, or 30 with --phases, as far as this (default: ${DEFAULT-VALUE}).")
    private int mostBuses = 10_000;

    @Option(names = "--phases", description = "Grow three-phase feeders, and leave the window as it is.")
    private boolean phases;

    private record Size(int buses, int window) {}

    private record Result(Size size, double millis, double heapBytes) {}

    @Override
    String heading() {
        return "A calibrated step from readings to estimate, on generated feeders with mixed loads, 30% of the readings and --late 0s";
    }

    @Override
    MarkdownTable measure(BenchOptions options) {
        MarkdownTable table =
                new MarkdownTable("buses", "window", "ms", "heap MB", "tenfold", "time grows by", "heap grows by");
        int window = Settings.DEFAULTS.window();
        int baseBuses = phases ? BASE_THREE_PHASE_BUSES : BASE_BUSES;
        List<Size> sizes = new ArrayList<>(List.of(new Size(baseBuses, window)));
        for (long buses = 10L * baseBuses; buses <= mostBuses; buses *= 10) {
            sizes.add(new Size((int) buses, window));
        }
        if (!phases) {
            sizes.add(new Size(baseBuses, 10 * window));
        }
        List<Result> results = measure(new Stopwatch(options.seconds()), sizes);
        Result base = results.get(0);
        table.row(baseBuses, window, base.millis(), base.heapBytes() / 1e6, "", "", "");
        for (int i = 1; i < results.size(); i++) {
            boolean longer = results.get(i).size().window() > window;
            addRow(table, longer ? "window" : "buses", longer ? base : results.get(i - 1), results.get(i));
        }
        return table;
    }

    /**
     * All sizes take turns, so that a busy spell of the machine does not pass for growth. They are timed at the same
     * age, since calibration works less as a feeder gets older.
     */
    private List<Result> measure(Stopwatch stopwatch, List<Size> sizes) {
        stopwatch.measure(sizes.get(0).window(), List.of(workload(sizes.get(0))));
        List<EstimatorWorkload> workloads = new ArrayList<>();
        for (Size size : sizes) {
            workloads.add(workload(size));
            new Stopwatch(0).warmUp(size.window(), workloads.get(workloads.size() - 1));
        }
        List<Stopwatch.Cost> costs = Stopwatch.overSteps(TIMED_STEPS, workloads);
        return IntStream.range(0, sizes.size())
                .mapToObj(i -> new Result(sizes.get(i), costs.get(i).millis(), (double)
                        workloads.get(i).releaseBytes()))
                .toList();
    }

    /** Mixed loads keep the tensor stage at work. */
    private EstimatorWorkload workload(Size size) {
        return new EstimatorWorkload(
                BenchOptions.partlyRead(BenchOptions.network((phases ? "unbalanced:" : "radial:") + size.buses()))
                        .withLoads(Loads.MIXED),
                Settings.DEFAULTS.withWindow(size.window()),
                BenchOptions.NO_LATE_READINGS);
    }

    private static void addRow(MarkdownTable table, String grown, Result smaller, Result larger) {
        table.row(
                larger.size().buses(),
                larger.size().window(),
                larger.millis(),
                larger.heapBytes() / 1e6,
                grown,
                larger.millis() / smaller.millis(),
                larger.heapBytes() / smaller.heapBytes());
    }
}

package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Settings;
import io.gridgauge.simulator.internal.RadialFeeders;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** How the time and memory of the default method grow with the feeder and with the window. */
@Command(name = "scale", description = "Times and weighs calibrated with ten times the buses and ten times the window.")
public final class ScaleBench extends Benchmark {
    private static final int BASE_BUSES = 100;

    @Option(
            names = "--most-buses",
            paramLabel = "N",
            description = "Grow tenfold from 100 buses as far as this (default: ${DEFAULT-VALUE}).")
    private int mostBuses = 10_000;

    private record Size(int buses, int window, double millis, double heapBytes) {}

    @Override
    String heading() {
        return "A calibrated step from readings to estimate, on generated feeders with 30% of the readings";
    }

    @Override
    Table measure(BenchOptions options) {
        Table table = new Table("buses", "window", "ms", "heap MB", "tenfold", "time grows by", "heap grows by");
        Stopwatch stopwatch = new Stopwatch(options.seconds());
        int window = Settings.DEFAULTS.window();
        Size base = measure(stopwatch, BASE_BUSES, window);
        table.row(base.buses(), window, base.millis(), base.heapBytes() / 1e6, "", "", "");
        addRow(table, "window", base, measure(stopwatch, BASE_BUSES, 10 * window));
        for (Size smaller = base; 10 * smaller.buses() <= mostBuses; ) {
            Size larger = measure(stopwatch, 10 * smaller.buses(), window);
            addRow(table, "buses", smaller, larger);
            smaller = larger;
        }
        return table;
    }

    private static Size measure(Stopwatch stopwatch, int buses, int window) {
        EstimatorWorkload workload = new EstimatorWorkload(
                BenchOptions.partlyRead(RadialFeeders.generate(buses, 1)), Settings.DEFAULTS.withWindow(window));
        double millis = stopwatch.measure(window, List.of(workload)).get(0).millis();
        return new Size(buses, window, millis, (double) workload.releaseBytes());
    }

    private static void addRow(Table table, String grown, Size smaller, Size larger) {
        table.row(
                larger.buses(),
                larger.window(),
                larger.millis(),
                larger.heapBytes() / 1e6,
                grown,
                larger.millis() / smaller.millis(),
                larger.heapBytes() / smaller.heapBytes());
    }
}

package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.Scenario;
import java.util.Arrays;
import picocli.CommandLine.Command;

/**
 * The live heap of one feeder's estimator with its own copy of the network. Working memory that a thread's feeders
 * share is not counted.
 */
@Command(name = "memory", description = "Weighs a calibrated feeder, with and without 72 hours of late readings.")
public final class MemoryBench extends Benchmark {
    /** A week and a morning, so that every habit has been seen and the smart meters have just delivered. */
    private static final int STEPS = 7 * 96 + 26;
    /** Several copies of a small feeder are weighed together, up to about this many buses. */
    private static final int BUSES_AT_ONCE = 300;

    @Override
    String heading() {
        return "Live heap of a calibrated feeder in MB, after a week with 30% of the readings live";
    }

    @Override
    MarkdownTable measure(BenchOptions options) {
        MarkdownTable table =
                new MarkdownTable("network", "buses", "--late 0s", "72 h, none late", "72 h, the rest late");
        for (String name : options.networkNames("case33bw", "riverside")) {
            Network network = BenchOptions.network(name);
            int copies = Math.min(10, 1 + BUSES_AT_ONCE / network.publishedBusCount());
            table.row(
                    network.name(),
                    network.publishedBusCount(),
                    megabytes(name, copies, BenchOptions.NO_LATE_READINGS, 0),
                    megabytes(name, copies, Learning.DEFAULTS, 0),
                    megabytes(name, copies, Learning.DEFAULTS, 1));
        }
        return table;
    }

    private static double megabytes(String name, int copies, Learning learning, double smartMeters) {
        FeederEstimator[] fleet = new FeederEstimator[copies];
        Arrays.setAll(fleet, copy -> afterAWeek(name, copy, learning, smartMeters));
        long held = Resources.liveHeapBytes();
        Arrays.fill(fleet, null);
        return (double) (held - Resources.liveHeapBytes()) / 1e6 / copies;
    }

    private static FeederEstimator afterAWeek(String name, long seed, Learning learning, double smartMeters) {
        Scenario live = BenchOptions.partlyRead(BenchOptions.network(name)).withSeed(seed);
        Scenario scenario = live.withSensors(live.sensors().withSmartMeters(smartMeters));
        EstimatorWorkload workload = new EstimatorWorkload(scenario, Settings.DEFAULTS, learning);
        for (int step = 0; step < STEPS; step++) {
            workload.prepare(1).run();
        }
        return workload.estimator();
    }
}

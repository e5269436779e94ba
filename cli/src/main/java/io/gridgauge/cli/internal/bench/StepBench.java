package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.loads.Loads;
import java.util.List;
import picocli.CommandLine.Command;

/** What a warm step of the default method costs beside a classical snapshot. */
@Command(name = "step", description = "Times a warm calibrated step against a wls step.")
public final class StepBench extends Benchmark {
    private static final Settings CALIBRATED = Settings.DEFAULTS;

    @Override
    String heading() {
        return "CPU time from readings to estimate: calibrated with 30% of the readings and T = 96, wls with all of them";
    }

    @Override
    MarkdownTable measure(BenchOptions options) {
        MarkdownTable table = new MarkdownTable(
                "network",
                "buses",
                "wls ms",
                "calibrated ms",
                "ratio",
                "no tensor ratio",
                "mixed loads ratio",
                "calibrated KB allocated");
        for (Network network : options.networks()) {
            Scenario some = BenchOptions.partlyRead(network);
            List<Stopwatch.Cost> costs = new Stopwatch(options.seconds())
                    .measure(
                            CALIBRATED.window(),
                            List.of(
                                    new EstimatorWorkload(BenchOptions.fullyRead(network), BenchOptions.WLS),
                                    new EstimatorWorkload(some, CALIBRATED),
                                    new EstimatorWorkload(some, CALIBRATED.withTensorStage(false)),
                                    new EstimatorWorkload(some.withLoads(Loads.MIXED), CALIBRATED)));
            double wls = costs.get(0).millis();
            table.row(
                    network.name(),
                    network.publishedBusCount(),
                    wls,
                    costs.get(1).millis(),
                    costs.get(1).millis() / wls,
                    costs.get(2).millis() / wls,
                    costs.get(3).millis() / wls,
                    costs.get(1).allocatedBytes() / 1e3);
        }
        return table;
    }
}

package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.Scenario;
import java.util.List;
import picocli.CommandLine.Command;

/** What a warm step of the default method costs beside a classical snapshot. */
@Command(name = "step", description = "Times a warm calibrated step against a wls step.")
public final class StepBench extends Benchmark {
    private static final Settings CALIBRATED = Settings.DEFAULTS;
    private static final Settings WLS = CALIBRATED.withMethod(Method.WLS);

    @Override
    String heading() {
        return "CPU time of a step: calibrated with 30% of the readings and T = 96, wls with all of them";
    }

    @Override
    MarkdownTable measure(BenchOptions options) {
        MarkdownTable table = new MarkdownTable(
                "network", "buses", "timed", "wls ms", "calibrated ms", "ratio", "calibrated KB allocated");
        for (Network network : options.networks()) {
            Scenario all = BenchOptions.fullyRead(network);
            Scenario some = BenchOptions.partlyRead(network);
            List<Stopwatch.Cost> costs = new Stopwatch(options.seconds())
                    .measure(
                            CALIBRATED.window(),
                            List.of(
                                    new MethodWorkload(all, WLS),
                                    new MethodWorkload(some, CALIBRATED),
                                    new EstimatorWorkload(all, WLS),
                                    new EstimatorWorkload(some, CALIBRATED)));
            addRow(table, network, "method alone", costs.get(0), costs.get(1));
            addRow(table, network, "readings to estimate", costs.get(2), costs.get(3));
        }
        return table;
    }

    private static void addRow(
            MarkdownTable table, Network network, String timed, Stopwatch.Cost wls, Stopwatch.Cost ours) {
        table.row(
                network.name(),
                network.publishedBusCount(),
                timed,
                wls.millis(),
                ours.millis(),
                ours.millis() / wls.millis(),
                ours.allocatedBytes() / 1e3);
    }
}

package io.gridgauge.cli.internal.bench;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.NetworkEdits;
import io.gridgauge.grid.internal.Terminals;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/**
 * What phases cost. A network's balanced twin has the same buses and branches, with their positive-sequence impedances
 * and total loads.
 */
@Command(name = "phases", description = "Times a wls step on three phases against one on the balanced twin.")
public final class PhaseBench extends Benchmark {
    /** A snapshot has no window to fill, so it needs only the compiler's warm-up. */
    private static final int WARM_UP_WINDOW = 8;

    @Override
    String heading() {
        return "CPU time of a wls step with all readings, from readings to estimate";
    }

    @Override
    MarkdownTable measure(BenchOptions options) {
        MarkdownTable table = new MarkdownTable("network", "buses", "conductors", "balanced ms", "phases ms", "ratio");
        for (String name : options.networkNames("riverside", "unbalanced:123", "unbalanced:1000")) {
            Network network = BenchOptions.network(name);
            if (!network.multiPhase()) {
                throw new InputException(name + " is balanced; give a multi-phase network, such as unbalanced:100");
            }
            List<EstimatorWorkload> workloads = Stream.of(NetworkEdits.plain(network), network)
                    .map(each -> new EstimatorWorkload(BenchOptions.fullyRead(each), BenchOptions.WLS))
                    .toList();
            List<Stopwatch.Cost> costs = new Stopwatch(options.seconds()).measure(WARM_UP_WINDOW, workloads);
            table.row(
                    network.name(),
                    network.publishedBusCount(),
                    Terminals.of(network).first(network.publishedBusCount()),
                    costs.get(0).millis(),
                    costs.get(1).millis(),
                    costs.get(1).millis() / costs.get(0).millis());
        }
        return table;
    }
}

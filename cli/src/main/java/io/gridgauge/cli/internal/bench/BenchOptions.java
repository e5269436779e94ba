package io.gridgauge.cli.internal.bench;

import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Option;

/** What the timing benchmarks run on, and for how long. */
public final class BenchOptions {
    private static final double FRACTION = 0.3;

    @Option(
            names = "--network",
            paramLabel = "F",
            split = ",",
            description = "Network files, built-in names or radial:N (default: case33bw,radial:533,radial:1197).")
    private List<String> networks = List.of("case33bw", "radial:533", "radial:1197");

    @Option(
            names = "--time",
            paramLabel = "D",
            description = "CPU time for which each figure is warmed up, and again measured (default: 2s).")
    private Duration time = Duration.ofSeconds(2);

    List<Network> networks() {
        return networks.stream()
                .map(name -> RadialFeeders.generateOrRead(name, 1))
                .toList();
    }

    double seconds() {
        return time.toMillis() / 1e3;
    }

    /** Homes, with 30% of the readings at random. */
    static Scenario partlyRead(Network network) {
        return Scenario.of(network).withSensors(Sensors.atRandom(FRACTION));
    }

    static Scenario fullyRead(Network network) {
        return Scenario.of(network).withSensors(Sensors.atRandom(1));
    }
}

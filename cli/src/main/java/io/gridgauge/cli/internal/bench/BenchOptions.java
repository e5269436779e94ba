package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Option;

/** What the timing benchmarks run on, and for how long. */
public final class BenchOptions {
    static final Settings WLS = Settings.DEFAULTS.withMethod(Method.WLS);
    static final Learning NO_LATE_READINGS = Learning.DEFAULTS.withLate(Duration.ZERO);

    private static final double FRACTION = 0.3;

    @Option(
            names = "--network",
            paramLabel = "F",
            split = ",",
            description =
                    "Network files, built-in names, radial:N or unbalanced:N (default: case33bw,radial:533,"
                            + "radial:1197; for phases riverside,unbalanced:123,unbalanced:1000; for memory case33bw,riverside).")
    private List<String> networks = List.of();

    @Option(
            names = "--time",
            paramLabel = "D",
            description = "CPU time for which each figure is warmed up, and again measured (default: 2s).")
    private Duration time = Duration.ofSeconds(2);

    List<String> networkNames() {
        return networkNames("case33bw", "radial:533", "radial:1197");
    }

    /** Those that were asked for, or else these. */
    List<String> networkNames(String... defaults) {
        return networks.isEmpty() ? List.of(defaults) : networks;
    }

    List<Network> networks() {
        return networkNames().stream().map(BenchOptions::network).toList();
    }

    static Network network(String name) {
        return RadialFeeders.generateOrRead(name, 1);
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

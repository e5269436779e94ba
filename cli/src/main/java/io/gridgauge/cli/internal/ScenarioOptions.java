package io.gridgauge.cli.internal;

import io.gridgauge.estimation.Learning;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.errors.Event;
import io.gridgauge.simulator.internal.errors.SteadyErrors;
import io.gridgauge.simulator.internal.faults.Faults;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that describe a simulated feeder. */
final class ScenarioOptions {
    @Option(
            names = "--network",
            paramLabel = "F",
            description =
                    "The true network: a file, a built-in name (default: case33bw), or a generated one: town, radial:N or unbalanced:N.")
    private String network = "case33bw";

    @Option(
            names = "--loads",
            paramLabel = "MODEL|FILE",
            description = "homes (default), mixed (homes and businesses), weekly (with marked weekends),"
                    + " sine (the paper's), or a CSV file of profiles.")
    private String loads = "homes";

    @Option(
            names = "--fad",
            paramLabel = "X",
            description = "Fraction of the buses' |v|, p and q that is read (default: ${DEFAULT-VALUE}).")
    private double fraction = 0.5;

    @Option(
            names = "--placement",
            paramLabel = "random|fixed",
            description = "Whether that fraction is drawn anew each step (default), or is the same buses' meters.")
    private Sensors.Placement placement = Sensors.Placement.RANDOM;

    @Option(
            names = "--noise",
            paramLabel = "X",
            description = "A reading's sigma as a share of its value (default: ${DEFAULT-VALUE}).")
    private double noise = 0.01;

    @Option(names = "--voltage-noise", paramLabel = "X", description = "The same for voltmeters (default: as --noise).")
    private @Nullable Double voltageNoise;

    @Option(names = "--samples", paramLabel = "N", description = "Readings of a sensor in each step (default: 1).")
    private int samples = 1;

    @Option(
            names = "--smart-meters",
            paramLabel = "X",
            description = "Share of loaded buses whose readings arrive the next morning (default: 0).")
    private double smartMeters;

    @Option(
            names = "--totals",
            paramLabel = "X",
            description = "Share of a multi-phase feeder's meters that give totals and not phases (default: 0).")
    private double totals;

    @Option(names = "--flows", paramLabel = "X", description = "Share of branches with p and q sensors (default: 0).")
    private double flows;

    @Option(
            names = "--currents",
            paramLabel = "X",
            description = "Share of branches with current sensors (default: 0).")
    private double currents;

    @Option(names = "--angles", paramLabel = "X", description = "Share of buses with angle sensors (default: 0).")
    private double angles;

    @Option(
            names = "--faults",
            paramLabel = "LIST",
            description = "none (default), all, or any of spikes, stuck, drift, outages, delays, duplicates and"
                    + " switching, each with an optional rate: spikes=0.01,delays.")
    private String faults = "none";

    @Option(
            names = "--errors",
            paramLabel = "LIST",
            description = "What is wrong with the file and the meters: none (default), or any of impedance, lengths,"
                    + " ratios, magnetising, wiring, missing_load, offsets, biased_meter and wrong_phase, each with an optional"
                    + " size: impedance=0.1,wiring.")
    private String errors = "none";

    @Option(
            names = "--events",
            paramLabel = "LIST",
            description = "Unreported events: none (default), or any of exchange, capacitor, regulator, fuse, status"
                    + " and island, each with optional steps: fuse@300-340,exchange@400.")
    private String events = "none";

    @Option(names = "--seed", paramLabel = "N", description = "Decides all that is random (default: ${DEFAULT-VALUE}).")
    private long seed = 1;

    @Mixin
    private DialectOptions profileFile;

    @Mixin
    private ModelOptions model;

    /** The simulated customers live by UTC, whatever the zone of a file of profiles. */
    Learning learning() {
        return model.learning(null);
    }

    Scenario scenario() {
        return Scenario.of(RadialFeeders.generateOrRead(network, seed, model::network))
                .withLoads(Loads.named(loads, profileFile.dialect()))
                .withSensors(new Sensors(
                        placement,
                        fraction,
                        noise,
                        flows,
                        currents,
                        angles,
                        Objects.requireNonNullElse(voltageNoise, noise),
                        samples,
                        smartMeters,
                        totals))
                .withFaults(Faults.parse(faults))
                .withErrors(SteadyErrors.parse(errors))
                .withEvents(Event.parse(events))
                .withSeed(seed);
    }
}

package io.gridgauge.simulator.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.faults.Faults;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.time.Duration;
import java.time.Instant;

/**
 * All that decides a simulation. Immutable.
 *
 * @param start a time in the first step; steps are aligned to the epoch, as the estimator's are
 */
public record Scenario(
        Network network, Loads loads, Sensors sensors, Faults faults, long seed, Instant start, Duration step) {

    /** A Monday in June, so that PV matters and the first five days are working days. */
    public static final Instant DEFAULT_START = Instant.parse("2025-06-02T00:00:00Z");

    /** Homes, half of the data at random with 1% noise, no faults, seed 1, steps of 15 minutes. */
    public static Scenario of(Network network) {
        return new Scenario(
                network, Loads.HOMES, Sensors.atRandom(0.5), Faults.NONE, 1, DEFAULT_START, Duration.ofMinutes(15));
    }

    public Scenario withLoads(Loads newLoads) {
        return new Scenario(network, newLoads, sensors, faults, seed, start, step);
    }

    public Scenario withSensors(Sensors newSensors) {
        return new Scenario(network, loads, newSensors, faults, seed, start, step);
    }

    public Scenario withFaults(Faults newFaults) {
        return new Scenario(network, loads, sensors, newFaults, seed, start, step);
    }

    public Scenario withSeed(long newSeed) {
        return new Scenario(network, loads, sensors, faults, newSeed, start, step);
    }

    public Scenario withStart(Instant newStart) {
        return new Scenario(network, loads, sensors, faults, seed, newStart, step);
    }

    public Scenario withStep(Duration newStep) {
        return new Scenario(network, loads, sensors, faults, seed, start, newStep);
    }

    /**
     * Starts one feeder. Feeders of different ids are independent. Loads, sensors and faults draw on separate random
     * streams, so that other sensors see the same true states, and faults befall the same healthy readings.
     */
    public Simulation simulate(String feeder) {
        return new Simulation(this, feeder);
    }
}

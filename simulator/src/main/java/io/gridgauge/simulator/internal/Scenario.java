package io.gridgauge.simulator.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.errors.Event;
import io.gridgauge.simulator.internal.errors.FiledNetwork;
import io.gridgauge.simulator.internal.errors.SteadyErrors;
import io.gridgauge.simulator.internal.faults.Faults;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * All that decides a simulation. Immutable.
 *
 * @param network the true network; the estimator is given {@link #filed()}
 * @param start a time in the first step; steps are aligned to the epoch, as the estimator's are
 */
public record Scenario(
        Network network,
        Loads loads,
        Sensors sensors,
        Faults faults,
        SteadyErrors errors,
        List<Event> events,
        long seed,
        Instant start,
        Duration step) {

    /** A Monday in June, so that PV matters and the first five days are working days. */
    public static final Instant DEFAULT_START = Instant.parse("2025-06-02T00:00:00Z");

    public Scenario {
        events = List.copyOf(events);
    }

    /** Homes, half of the data at random with 1% noise, no faults, seed 1, steps of 15 minutes. */
    public static Scenario of(Network network) {
        return new Scenario(
                network,
                Loads.HOMES,
                Sensors.atRandom(0.5),
                Faults.NONE,
                SteadyErrors.NONE,
                List.of(),
                1,
                DEFAULT_START,
                Duration.ofMinutes(15));
    }

    public Scenario withLoads(Loads newLoads) {
        return new Scenario(network, newLoads, sensors, faults, errors, events, seed, start, step);
    }

    public Scenario withSensors(Sensors newSensors) {
        return new Scenario(network, loads, newSensors, faults, errors, events, seed, start, step);
    }

    public Scenario withFaults(Faults newFaults) {
        return new Scenario(network, loads, sensors, newFaults, errors, events, seed, start, step);
    }

    public Scenario withErrors(SteadyErrors newErrors) {
        return new Scenario(network, loads, sensors, faults, newErrors, events, seed, start, step);
    }

    public Scenario withEvents(List<Event> newEvents) {
        return new Scenario(network, loads, sensors, faults, errors, newEvents, seed, start, step);
    }

    public Scenario withSeed(long newSeed) {
        return new Scenario(network, loads, sensors, faults, errors, events, newSeed, start, step);
    }

    public Scenario withStart(Instant newStart) {
        return new Scenario(network, loads, sensors, faults, errors, events, seed, newStart, step);
    }

    public Scenario withStep(Duration newStep) {
        return new Scenario(network, loads, sensors, faults, errors, events, seed, start, newStep);
    }

    /** The network as its file has it, which the seed decides. Without errors it is the true one. */
    public Network filed() {
        return new FiledNetwork(network, errors, seed).network();
    }

    /**
     * Starts one feeder. Feeders of different ids are independent. Loads, sensors and faults draw on separate random
     * streams, so that other sensors see the same true states, and faults befall the same healthy readings.
     */
    public Simulation simulate(String feeder) {
        return new Simulation(this, feeder);
    }
}

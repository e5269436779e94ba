package io.gridgauge.simulator.internal;

import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.faults.FaultyReading;
import io.gridgauge.simulator.internal.faults.TelemetryLink;
import io.gridgauge.simulator.internal.faults.SensorFaults;
import io.gridgauge.simulator.internal.faults.ReportedSwitching;
import io.gridgauge.simulator.internal.sensors.MeterReader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** One feeder's endless sequence of steps, made on demand in constant memory. Not thread-safe. */
public final class Simulation {
    private final String feeder;
    private final Duration step;
    private final Plant plant;
    private final MeterReader meters;
    private final ReportedSwitching switchyard;
    private final SensorFaults sensorFaults;
    private final TelemetryLink link;
    private Instant time;

    Simulation(Scenario scenario, String feeder) {
        this.feeder = feeder;
        step = scenario.step();
        long startMillis = scenario.start().toEpochMilli();
        time = Instant.ofEpochMilli(startMillis - Math.floorMod(startMillis, step.toMillis()));

        SplittableRandom random = randomFor(scenario.seed(), feeder);
        plant = new Plant(scenario.network(), scenario.loads(), step, random.split());
        meters = new MeterReader(feeder, scenario.network(), scenario.sensors(), random.split());
        switchyard = new ReportedSwitching(feeder, scenario.network(), scenario.faults(), random.split());
        sensorFaults = new SensorFaults(scenario.faults(), random.split());
        link = new TelemetryLink(scenario.faults(), random.split());
    }

    public String feeder() {
        return feeder;
    }

    /** The start of the step that {@link #next()} will return. */
    public Instant nextTime() {
        return time;
    }

    public SimulatedStep next() {
        Instant now = time;
        time = now.plus(step);

        List<Reading> arriving = new ArrayList<>(switchyard.advance(now));
        Circuit circuit = switchyard.circuit();
        BusState state = plant.next(now, circuit);

        List<FaultyReading> faults = new ArrayList<>();
        List<Reading> healthy = meters.read(now, circuit, state, state.flows(circuit));
        arriving.addAll(link.carry(sensorFaults.apply(healthy, faults::add), faults::add));
        return new SimulatedStep(feeder, now, new TrueState(circuit, state), arriving, faults);
    }

    /** The next so many steps. */
    public List<SimulatedStep> take(int steps) {
        return Stream.generate(this::next).limit(steps).toList();
    }

    private static SplittableRandom randomFor(long seed, String feeder) {
        long mixed = new SplittableRandom(seed).nextLong();
        for (int i = 0; i < feeder.length(); i++) {
            mixed = new SplittableRandom(mixed ^ feeder.charAt(i)).nextLong();
        }
        return new SplittableRandom(mixed);
    }
}

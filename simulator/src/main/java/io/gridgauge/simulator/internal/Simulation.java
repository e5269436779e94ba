package io.gridgauge.simulator.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.errors.EventSchedule;
import io.gridgauge.simulator.internal.errors.FiledNetwork;
import io.gridgauge.simulator.internal.errors.PlantedError;
import io.gridgauge.simulator.internal.faults.FaultyReading;
import io.gridgauge.simulator.internal.faults.ReportedSwitching;
import io.gridgauge.simulator.internal.faults.SensorFaults;
import io.gridgauge.simulator.internal.faults.TelemetryLink;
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
    private final FiledNetwork filed;
    private final Plant plant;
    private final MeterReader meters;
    private final ReportedSwitching switching;
    private final EventSchedule events;
    private final SensorFaults sensorFaults;
    private final TelemetryLink link;
    private Circuit circuit;
    private Instant time;
    private long stepsDone;

    Simulation(Scenario scenario, String feeder) {
        this.feeder = feeder;
        step = scenario.step();
        long startMillis = scenario.start().toEpochMilli();
        time = Instant.ofEpochMilli(startMillis - Math.floorMod(startMillis, step.toMillis()));
        Network network = scenario.network();
        filed = new FiledNetwork(network, scenario.errors(), scenario.seed());
        SplittableRandom random = randomFor(scenario.seed(), feeder);
        plant = new Plant(network, scenario.loads(), step, random.split());
        SplittableRandom meterRandom = random.split();
        switching = new ReportedSwitching(feeder, network, scenario.faults(), random.split());
        sensorFaults = new SensorFaults(scenario.faults(), random.split());
        link = new TelemetryLink(scenario.faults(), random.split());
        meters = new MeterReader(feeder, network, scenario.sensors(), scenario.errors(), meterRandom, random.split());
        events = new EventSchedule(network, scenario.events(), random.split());
        circuit = switching.circuit();
    }

    /** The network that the estimator is given. */
    public Network filed() {
        return filed.network();
    }

    /** All that is or will be wrong with the file, the meters and the reported switching. */
    public List<PlantedError> errors() {
        return Stream.of(filed.errors(), meters.errors(), events.errors())
                .flatMap(List::stream)
                .toList();
    }

    /** The true network in the next step, but for switching that is reported. */
    Network nextNetwork() {
        return events.networkAt(stepsDone);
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

        List<Reading> arriving = new ArrayList<>(switching.advance(now));
        arriving.addAll(events.reports(stepsDone, now, feeder));
        followEvents();
        stepsDone++;
        TrueState truth = plant.next(now, circuit);
        // Where a bus is dead and nobody knows, its meters still report.
        Circuit known = switching.circuit();
        List<Reading> healthy =
                meters.read(now, step, truth::valueAt, bus -> !truth.isDead(bus) || known.nodeOf(bus) >= 0);
        healthy.removeIf(this::isAtMisfiledEnd);
        List<FaultyReading> faults = new ArrayList<>();
        arriving.addAll(link.carry(sensorFaults.apply(healthy, faults::add), faults::add));
        arriving.addAll(meters.collect(now));
        return new SimulatedStep(feeder, now, truth, arriving, faults);
    }

    private void followEvents() {
        Network actual = nextNetwork();
        Circuit known = switching.circuit();
        if (actual.equals(known.network())) {
            circuit = known;
            return;
        }
        Switching state = switching.appliedTo(Switching.of(actual));
        if (!actual.equals(circuit.network()) || !state.equals(circuit.switching())) {
            circuit = Circuit.of(actual, state);
        }
    }

    /** A meter at the end of a branch that the file has elsewhere could not have been registered. */
    private boolean isAtMisfiledEnd(Reading reading) {
        return reading.point() instanceof Point.Located at
                && at.branch() != null
                && !filed().branches()
                        .get(filed().branchIndex(at.branch()))
                        .from()
                        .equals(at.bus());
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

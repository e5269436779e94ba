package io.gridgauge.simulator.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.NetworkEdits;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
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
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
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

    /** The true network in the next step, but for switching that is reported. An island is dead in it. */
    Network nextNetwork() {
        Circuit known = switching.circuit();
        Switching actual = events.actual(known.switching(), stepsDone);
        if (actual.equals(known.switching())) {
            return known.network();
        }
        Correction[] none = new Correction[known.network().branches().size()];
        Arrays.fill(none, Correction.NONE);
        return NetworkEdits.corrected(known.network(), none, actual);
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

        List<PhaseReading> arriving = new ArrayList<>();
        switching.advance(now).forEach(status -> arriving.add(PhaseReading.of(status)));
        events.reports(stepsDone, now, feeder).forEach(status -> arriving.add(PhaseReading.of(status)));
        Circuit known = switching.circuit();
        Switching actual = events.actual(known.switching(), stepsDone++);
        if (!actual.equals(circuit.switching())) {
            circuit = actual.equals(known.switching()) ? known : Circuit.of(known.network(), actual);
        }
        TrueState truth = plant.next(now, circuit);
        // Where a bus is dead and nobody knows, its meters still report.
        List<PhaseReading> healthy = asFiled(
                meters.read(now, step, truth::valueAt, bus -> !truth.isDead(bus) || TrueState.isLive(known, bus)));
        List<FaultyReading> faults = new ArrayList<>();
        arriving.addAll(link.carry(sensorFaults.apply(healthy, faults::add), faults::add));
        arriving.addAll(asFiled(meters.collect(now)));
        return new SimulatedStep(feeder, now, truth, arriving, faults);
    }

    /** A customer's meter goes by the file's phases. One at an end that the file has elsewhere was never registered. */
    private List<PhaseReading> asFiled(List<PhaseReading> readings) {
        List<PhaseReading> labelled = new ArrayList<>(readings.size());
        for (PhaseReading each : readings) {
            Point.Located at = (Point.Located) each.reading().point();
            if (at.branch() == null) {
                labelled.add(
                        new PhaseReading(each.reading(), filed.label(Objects.requireNonNull(at.bus()), each.phase())));
            } else if (filed.hasTrueFromEnd(at.branch())) {
                labelled.add(each);
            }
        }
        return labelled;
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

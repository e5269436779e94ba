package io.gridgauge.simulator.internal.sensors;

import io.gridgauge.estimation.Finding;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.errors.ErrorKind;
import io.gridgauge.simulator.internal.errors.PlantedError;
import io.gridgauge.simulator.internal.errors.SteadyErrors;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads one feeder's sensors, with their noise and their steady offsets. */
public final class MeterReader {
    private static final double BIAS_SIGMAS = 5;
    /** A day's smart-meter values arrive this long after its end, in UTC. */
    private static final Duration COLLECTION_DELAY = Duration.ofHours(6);

    private final String feeder;
    private final List<SimulatedSensor> sensors;
    private final int samples;
    private final RandomGenerator random;
    private final RandomGenerator loggerRandom;
    /** By sensor, in its sigmas. */
    private final double[] offsets;

    private final double noiseShare;
    private final List<PlantedError> errors = new ArrayList<>();
    private final Deque<PhaseReading> uncollected = new ArrayDeque<>();

    /** Smart meters and offsets draw on {@code extra}, so that the live noise is the same with and without them. */
    public MeterReader(
            String feeder,
            Network network,
            Sensors wanted,
            SteadyErrors steady,
            RandomGenerator random,
            SplittableRandom extra) {
        this.feeder = feeder;
        this.random = random;
        loggerRandom = extra.split();
        sensors = SensorLayout.place(network, wanted, random, loggerRandom);
        samples = wanted.samples();
        double offsetShare = steady.size(ErrorKind.OFFSETS);
        noiseShare = Math.sqrt(1 - offsetShare * offsetShare);
        // Uniform, with the variance that the noise leaves over. No meter is then off by more than √3 sigma.
        long offsetSeed = extra.nextLong();
        offsets = sensors.stream()
                .mapToDouble(
                        sensor -> new SplittableRandom(offsetSeed + name(sensor).hashCode()).nextDouble(-1, 1))
                .map(draw -> draw * Math.sqrt(3) * offsetShare)
                .toArray();
        biasVoltmeters((int) steady.size(ErrorKind.BIASED_METER), extra);
    }

    /** The meters that are beyond their class. */
    public List<PlantedError> errors() {
        return List.copyOf(errors);
    }

    /**
     * One step's live readings. Each states the sigma of the value that it shows, as a real meter would, since the
     * sigma of the true value would give the truth away.
     *
     * <p>Every live sensor draws its noise whether it reports or not. With one seed, the random readings at a lower
     * fraction are therefore a subset of those at a higher one.
     *
     * @param reports by bus index, whether its sensors report
     */
    public List<PhaseReading> read(
            Instant start, Duration step, ToDoubleFunction<MeterPoint> truth, IntPredicate reports) {
        List<PhaseReading> readings = new ArrayList<>();
        for (int i = 0; i < sensors.size(); i++) {
            SimulatedSensor sensor = sensors.get(i);
            RandomGenerator source = sensor.availability() > 0 ? random : loggerRandom;
            double noise = source.nextGaussian();
            boolean live = source.nextDouble() < sensor.availability();
            if (reports.test(sensor.bus()) && (live || sensor.logged())) {
                double value = truth.applyAsDouble(sensor.place());
                (live ? readings : uncollected).add(show(i, start, value, noise));
                for (int sample = 1; live && sample < samples; sample++) {
                    Instant time = start.plusMillis(step.toMillis() * sample / samples);
                    readings.add(show(i, time, value, random.nextGaussian()));
                }
            }
        }
        readings.sort(Comparator.comparing(each -> each.reading().time()));
        return readings;
    }

    /** The smart meters' values that have arrived by now, oldest first. */
    public List<PhaseReading> collect(Instant now) {
        Instant midnight = now.minus(COLLECTION_DELAY).truncatedTo(ChronoUnit.DAYS);
        List<PhaseReading> collected = new ArrayList<>();
        while (!uncollected.isEmpty() && uncollected.getFirst().reading().time().isBefore(midnight)) {
            collected.add(uncollected.removeFirst());
        }
        return collected;
    }

    /** An offset is an error of gain wherever the sigma is a share of the value. */
    private PhaseReading show(int index, Instant time, double truth, double noise) {
        SimulatedSensor sensor = sensors.get(index);
        double offsetUnit = sensor.relativeSigma() > 0 ? sensor.relativeSigma() * truth : sensor.leastSigma();
        double value = truth + noiseShare * noise * sensor.sigmaAt(truth) + offsets[index] * offsetUnit;
        if (sensor.quantity() == Quantity.VM_PU || sensor.quantity() == Quantity.I_A) {
            value = Math.abs(value);
        }
        return new PhaseReading(
                new Reading(time, feeder, sensor.place().point(), value, sensor.sigmaAt(value), true),
                sensor.place().phase());
    }

    private void biasVoltmeters(int count, RandomGenerator choice) {
        List<Integer> voltmeters = IntStream.range(0, sensors.size())
                .filter(i -> sensors.get(i).quantity() == Quantity.VM_PU
                        && sensors.get(i).availability() > 0)
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
        if (count > voltmeters.size()) {
            throw new InputException(
                    "'biased_meter' needs " + count + " live voltmeters, and there are " + voltmeters.size());
        }
        for (int biased = 0; biased < count; biased++) {
            int index = voltmeters.remove(choice.nextInt(voltmeters.size()));
            SimulatedSensor sensor = sensors.get(index);
            offsets[index] = choice.nextBoolean() ? BIAS_SIGMAS : -BIAS_SIGMAS;
            errors.add(new PlantedError(
                    0,
                    Finding.Kind.METER_OFFSET,
                    Objects.requireNonNull(sensor.place().point().bus()),
                    0,
                    offsets[index] * sensor.relativeSigma(),
                    "its voltmeter's error at 1 p.u."));
        }
    }

    private static String name(SimulatedSensor sensor) {
        Point.Located point = sensor.place().point();
        return point.bus() + " " + point.branch() + " " + point.quantity().label()
                + sensor.place().phase().label();
    }
}

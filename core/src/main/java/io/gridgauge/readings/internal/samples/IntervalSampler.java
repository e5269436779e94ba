package io.gridgauge.readings.internal.samples;

import static io.gridgauge.readings.Rejection.Reason.INVALID_VALUE;

import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.Metering;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.internal.Cadence;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.samples.IntervalMeter.Count;
import java.time.Duration;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns energies into mean powers, and lays the mean of an interval over the steps that it covers. */
final class IntervalSampler {
    private static final double MILLIS_PER_HOUR = 3_600_000;

    /** An interval may cover this many steps, or a window's if those are more. */
    private static final int MOST_STEPS = 96;

    /**
     * Steps that vary independently have √2 times the sigma of the change between means of four. A fifth more makes up
     * for the few changes that are remembered.
     */
    private static final double STRAY_PER_CHANGE = 1.7;

    /** The shares of its size by which a power or current strays at least within an hour, and while its changes are unknown. */
    private static final double LEAST_STRAY = 0.05;

    private static final double FIRST_STRAY = 0.3;

    /** By how much a voltage strays while its changes are unknown, per unit. */
    private static final double FIRST_VOLTAGE_STRAY = 0.01;

    private final Cadence cadence;
    private final Sigmas sigmas;
    private final TagTable tags;

    /** By the fingerprint of the sensor. */
    private final SortedMap<Long, IntervalMeter> meters = new TreeMap<>();

    IntervalSampler(Cadence cadence, Sigmas sigmas, TagTable tags) {
        this.cadence = cadence;
        this.sigmas = sigmas;
        this.tags = tags;
    }

    /**
     * The sample of the interval that a reading is of.
     *
     * @param moment the reading as if it were of a moment and, if it is an energy, of an hour
     * @return null if it is a register's, and there is no reading near enough to take it from
     */
    @Nullable
    Sample sample(Reading reading, MeteredPoint sensor, Sample moment) throws Refusal {
        Metering metering = sensor.metering();
        IntervalMeter meter = meters.computeIfAbsent(sensor.fingerprint(), any -> new IntervalMeter());
        meter.remember(moment.timeMillis(), reading.value());
        Count count = metering.isRegister()
                ? meter.difference(reading.point(), moment.timeMillis(), metering)
                : interval(reading, sensor, meter, moment.timeMillis());
        if (count == null) {
            return null;
        }
        long length = count.endMillis() - count.startMillis();
        if (length > Math.max(MOST_STEPS, cadence.window()) * cadence.stepMillis()) {
            if (metering.isRegister()) {
                return null;
            }
            throw new Refusal(INVALID_VALUE, reading.point() + " has an interval that is longer than the window");
        }
        int channel = tags.channelOf(sensor.key());
        double hours = sensor.quantity().isEnergy() ? length / MILLIS_PER_HOUR : 1;
        double perRaw = sensor.scale() / sensor.unit() / hours;
        double value = metering.isRegister() ? count.amount() * perRaw : moment.value() / hours;
        double rounding = count.resolution() * perRaw / Math.sqrt(6);
        double ofMeter = StrictMath.hypot(sigmas.of(channel, value, moment.sigma() / hours), rounding);

        // The steps whose middles it covers, or else the step of its own middle.
        long step = cadence.stepMillis();
        long first = cadence.stepOf(count.startMillis() + step / 2 - 1);
        long steps = cadence.stepOf(count.endMillis() + step / 2 - 1) - first;
        first = steps > 0 ? first : cadence.stepOf(count.startMillis() + length / 2);
        long time = Math.max(count.startMillis(), first * step);
        double overlap = steps > 1 ? (double) step : (double) (Math.min(count.endMillis(), (first + 1) * step) - time);
        double unexplained = length < step ? 0 : 1 - overlap * overlap / ((double) length * step);
        double sigma = ofMeter;
        if (unexplained > 0) {
            double change = Math.abs(perRaw) * meter.usualChange(metering, length);
            sigma = StrictMath.hypot(sigma, Math.sqrt(unexplained) * stray(channel, value, change, length));
        }
        return new Sample(
                moment.key(),
                time,
                moment.fingerprint(),
                value,
                sigma,
                moment.span(),
                (int) Math.max(1, steps),
                sigma > 2 * ofMeter);
    }

    void inherit(IntervalSampler old) {
        boolean sameStep = old.cadence.stepMillis() == cadence.stepMillis();
        old.meters.forEach((sensor, meter) -> meters.put(sensor, sameStep ? meter : meter.unconfirmed()));
    }

    void save(Checkpoint checkpoint) {
        if (!meters.isEmpty()) {
            long[][] states =
                    meters.values().stream().map(IntervalMeter::toArray).toArray(long[][]::new);
            checkpoint.putLongs(
                    "sensors",
                    meters.keySet().stream().mapToLong(sensor -> sensor).toArray());
            checkpoint.putInts(
                    "lengths",
                    Arrays.stream(states).mapToInt(state -> state.length).toArray());
            checkpoint.putLongs(
                    "states",
                    Arrays.stream(states).flatMapToLong(Arrays::stream).toArray());
        }
    }

    void restore(Checkpoint checkpoint) {
        if (checkpoint.has("sensors")) {
            long[] sensors = checkpoint.getLongs("sensors");
            int[] lengths = checkpoint.getInts("lengths");
            long[] states = checkpoint.getLongs("states");
            for (int i = 0, at = 0; i < sensors.length; at += lengths[i++]) {
                meters.put(sensors[i], IntervalMeter.fromArray(Arrays.copyOfRange(states, at, at + lengths[i])));
            }
        }
    }

    private Count interval(Reading reading, MeteredPoint sensor, IntervalMeter meter, long time) throws Refusal {
        Metering metering = sensor.metering();
        if (sensor.quantity().isEnergy() && metering.interval().isEmpty()) {
            meter.checkPace(reading.point(), cadence.stepMillis());
        }
        long length = metering.interval().map(Duration::toMillis).orElse(cadence.stepMillis());
        boolean lastMillisecond = Math.floorMod(time, 1000) == 999;
        long start = lastMillisecond ? time + 1 - length : metering.stampedAtEnd() ? time - length : time;
        return new Count(start, start + length, reading.value(), 0);
    }

    /** How far one step's value may be from the mean of a longer interval, given the change between such means. */
    private double stray(int channel, double value, double change, long lengthMillis) {
        Channel.Kind kind = Channel.kind(channel);
        if (kind == Channel.Kind.VM || kind.isAngle()) {
            return Double.isNaN(change) ? FIRST_VOLTAGE_STRAY : STRAY_PER_CHANGE * change;
        }
        double least = LEAST_STRAY * Math.sqrt(Math.max(1, lengthMillis / MILLIS_PER_HOUR));
        return Double.isNaN(change)
                ? FIRST_STRAY * Math.max(Math.abs(value), FIRST_STRAY * sigmas.rating(channel))
                : Math.max(least * Math.abs(value), STRAY_PER_CHANGE * change);
    }
}

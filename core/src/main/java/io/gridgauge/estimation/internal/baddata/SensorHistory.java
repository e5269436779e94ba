package io.gridgauge.estimation.internal.baddata;

import static io.gridgauge.estimation.internal.tuning.Tuning.Meters.BIAS_RATE;
import static io.gridgauge.estimation.internal.tuning.Tuning.Meters.LIVELINESS_RATE;
import static io.gridgauge.estimation.internal.tuning.Tuning.Meters.STUCK_REPEATS;
import static io.gridgauge.estimation.internal.tuning.Tuning.Topology.SHIFT_RATE;

import io.gridgauge.estimation.Suspect.Cause;
import io.gridgauge.estimation.internal.measurement.ChannelMap;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** What each sensor has been doing, to find the faults that no single step shows: a stuck value and a bias. */
public final class SensorHistory {
    private static final int FIELDS = 9;
    private static final int FIELDS_OF_VERSION_1 = 7;

    private static final class Sensor {
        final int channel;

        /** The sensor that was last looked up after this one. Steps list their readings in the same order. */
        @Nullable
        Sensor next;

        double value = Double.NaN;
        double liveliness;
        int repeats;

        /** The running mean of its normalised residuals. */
        double bias;

        boolean biased;

        /** The same mean over its last few readings only. */
        double shift;

        /** The last normalised residual. */
        double residual;

        /** The readings left in which a jump is believed. */
        int jumpy;

        /** The running mean of its reading less what the others expect, while it is biased. */
        double offset;

        Sensor(int channel) {
            this.channel = channel;
        }
    }

    private final ChannelMap<Sensor> sensors = new ChannelMap<>();
    private final double biasLimit;
    private Sensor recent = new Sensor(-1);

    /** A sensor counts as biased once the running mean of its normalised residuals passes {@code biasLimit}. */
    public SensorHistory(double biasLimit) {
        this.biasLimit = biasLimit;
    }

    /** Notes a step's values. A run of repeats counts against a sensor's liveliness only once it is over. */
    public void observe(Slice slice) {
        for (int i = 0; i < slice.size(); i++) {
            Sensor sensor = sensor(slice.channel(i));
            if (slice.origin(i) != Slice.Origin.READ) {
                continue;
            }
            if (slice.value(i) == sensor.value) {
                sensor.repeats = Math.min(sensor.repeats + 1, STUCK_REPEATS);
            } else {
                sensor.liveliness *= 1 - LIVELINESS_RATE * sensor.repeats;
                sensor.liveliness += LIVELINESS_RATE * (1 - sensor.liveliness);
                sensor.repeats = 0;
                sensor.value = slice.value(i);
            }
        }
    }

    /** Before the fit: leaves out the readings of stuck and biased sensors. */
    public void screen(List<Meter> meters) {
        for (Meter meter : meters) {
            Sensor sensor = sensor(meter.channel);
            if (meter.used()
                    && sensor.repeats >= STUCK_REPEATS
                    && sensor.liveliness > Tuning.Meters.LIVELY
                    && meter.value != 0) {
                meter.fault = Cause.STUCK;
            } else if (meter.used() && sensor.biased) {
                meter.fault = Cause.BIASED;
            }
        }
    }

    boolean surprisedLastTime(Meter meter) {
        double last = sensor(meter.channel).residual;
        return last * meter.normalisedResidual > 0 && last * last > Tuning.BadData.SURPRISING;
    }

    boolean knownToJump(Meter meter) {
        return sensor(meter.channel).jumpy > 0;
    }

    /** Whether the sensor's last reading erred much as this one does, which a spike's does not. */
    public boolean persists(Meter meter) {
        return persists(sensor(meter.channel).residual, meter.normalisedResidual);
    }

    /** The same, for any two normalised residuals in a row. */
    public static boolean persists(double last, double now) {
        return last * now > 0 && Math.abs(last) > Math.max(Tuning.Meters.LASTING, Math.abs(now) / 3);
    }

    /** The squared normalised mean of the sensor's last few residuals, this one included. By chance it is 1 on average. */
    double recentSurprise(Meter meter) {
        double shift = shifted(sensor(meter.channel), meter);
        return shift * shift * (2 - SHIFT_RATE) / SHIFT_RATE;
    }

    private static double shifted(Sensor sensor, Meter meter) {
        double clip = Tuning.Meters.BEYOND_CLASS;
        return sensor.shift + SHIFT_RATE * (Math.max(-clip, Math.min(clip, meter.normalisedResidual)) - sensor.shift);
    }

    /** Whether the sensor has lately erred to one side, by more than chance allows. */
    public boolean leans(Meter meter) {
        return Math.abs(sensor(meter.channel).bias) > Tuning.Meters.LEANING;
    }

    /**
     * After the fit. One sensor's bias shows in its neighbours too, so only the worst is condemned.
     *
     * @param mayBlame whether a lasting residual can only be the meter's own fault
     */
    public void learn(List<Meter> meters, Predicate<Meter> mayBlame) {
        Meter worst = null;
        double worstBias = biasLimit;
        double clip = Tuning.Meters.BIAS_CLIP + biasLimit;
        for (Meter meter : meters) {
            Sensor sensor = sensor(meter.channel);
            sensor.jumpy = meter.borneOut ? Tuning.Meters.JUMP_MEMORY : Math.max(0, sensor.jumpy - 1);
            sensor.residual = meter.normalisedResidual;
            sensor.shift = shifted(sensor, meter);
            if (meter.placed() && !meter.derived && meter.fault != Cause.STUCK && meter.fault != Cause.IMPLAUSIBLE) {
                boolean checked = meter.redundancy > Tuning.Meters.WELL_CHECKED;
                sensor.bias +=
                        BIAS_RATE * ((checked ? Math.max(-clip, Math.min(clip, sensor.residual)) : 0) - sensor.bias);
                if (sensor.biased) {
                    sensor.offset += BIAS_RATE * (meter.discrepancy() - sensor.offset);
                    sensor.biased = Math.abs(sensor.bias) > biasLimit / 2 && mayBlame.test(meter);
                } else if (Math.abs(sensor.bias) > worstBias && mayBlame.test(meter)) {
                    worst = meter;
                    worstBias = Math.abs(sensor.bias);
                }
            }
        }
        if (worst != null) {
            sensor(worst.channel).biased = true;
            sensor(worst.channel).offset = worst.discrepancy();
            sensors.forEach((sensor, channel) -> sensor.bias /= sensor.biased ? 1 : 2);
        }
    }

    /** By channel, how much the sensors that count as biased read too high, per unit. */
    public SortedMap<Integer, Double> offsets() {
        SortedMap<Integer, Double> offsets = new TreeMap<>();
        sensors.forEach((sensor, channel) -> {
            if (sensor.biased) {
                offsets.put(channel, sensor.offset);
            }
        });
        return offsets;
    }

    private Sensor sensor(int channel) {
        if (recent.channel == channel) {
            return recent;
        }
        Sensor sensor = recent.next != null && recent.next.channel == channel ? recent.next : sensors.get(channel);
        if (sensor == null) {
            sensor = new Sensor(channel);
            sensors.put(channel, sensor);
        }
        recent.next = sensor;
        recent = sensor;
        return sensor;
    }

    public void save(Checkpoint checkpoint) {
        int[] channels = sensors.channels();
        checkpoint.putInts("channels", channels);
        checkpoint.putDoubles(
                "fields",
                Arrays.stream(channels)
                        .mapToObj(this::sensor)
                        .flatMapToDouble(s -> DoubleStream.of(
                                s.value,
                                s.liveliness,
                                s.repeats,
                                s.bias,
                                s.biased ? 1 : 0,
                                s.residual,
                                s.jumpy,
                                s.offset,
                                s.shift))
                        .toArray());
    }

    /** Version 1 had no offset or shift, and of the last residual only its sign, if that was a surprise. */
    public void restore(Checkpoint checkpoint) {
        boolean old = checkpoint.version() < 2;
        double[] fields = checkpoint.getDoubles("fields");
        int at = 0;
        for (int channel : checkpoint.getInts("channels")) {
            Sensor sensor = sensor(channel);
            sensor.value = fields[at];
            sensor.liveliness = fields[at + 1];
            sensor.repeats = (int) fields[at + 2];
            sensor.bias = fields[at + 3];
            sensor.biased = fields[at + 4] != 0;
            sensor.residual = fields[at + 5] * (old ? Math.sqrt(Tuning.BadData.WILD) : 1);
            sensor.jumpy = (int) fields[at + 6];
            sensor.offset = old ? 0 : fields[at + 7];
            sensor.shift = old ? 0 : fields[at + 8];
            at += old ? FIELDS_OF_VERSION_1 : FIELDS;
        }
    }
}

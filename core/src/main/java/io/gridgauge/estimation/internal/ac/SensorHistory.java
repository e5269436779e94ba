package io.gridgauge.estimation.internal.ac;

import io.gridgauge.estimation.Suspect.Cause;
import io.gridgauge.readings.Checkpoint;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What each sensor has been doing, to find the faults that no single step shows: a stuck value and a bias. */
final class SensorHistory {
    /** A sensor is stuck when it gives a value for the fourth time, after it had nearly always changed. */
    private static final int STUCK_REPEATS = 3;

    private static final double LIVELY = 0.9;
    private static final double LIVELINESS_RATE = 0.15;

    /** A sound sensor's running mean residual has a sigma of 0.16, so the limit is five of those. */
    private static final double BIAS_RATE = 0.05;

    private static final double BIAS_LIMIT = 0.8;

    /** A bias is only judged where other readings know the quantity at least as well as the sensor does. */
    private static final double WELL_CHECKED = 0.5;

    /** One residual moves the running mean no further than one of this size. */
    private static final double CLIP = 3;

    /** For so many readings after a real jump, as of a pump or street lights, the next is no cause for doubt. */
    private static final int JUMP_MEMORY = 200;

    private static final int FIELDS = 7;

    private static final class Sensor {
        double value = Double.NaN;
        double liveliness;
        int repeats;
        double bias;
        boolean biased;

        /** The sign of the last reading's residual if that was a surprise, else 0. */
        int surprise;

        /** The readings left in which a jump is believed. */
        int jumpy;
    }

    private final Map<Integer, Sensor> sensors = new HashMap<>();

    /** Before the fit: leaves out the readings of stuck and biased sensors. */
    void screen(List<Meter> meters) {
        for (Meter meter : meters) {
            Sensor sensor = sensor(meter);
            if (!meter.held) {
                watchValue(sensor, meter.value);
            }
            if (meter.used() && sensor.repeats >= STUCK_REPEATS && sensor.liveliness > LIVELY && meter.value != 0) {
                meter.fault = Cause.STUCK;
            } else if (meter.used() && sensor.biased) {
                meter.fault = Cause.BIASED;
            }
        }
    }

    /** A run of repeats counts against the sensor's liveliness only once it is over, and only if it was short. */
    private static void watchValue(Sensor sensor, double value) {
        if (value == sensor.value) {
            sensor.repeats = Math.min(sensor.repeats + 1, STUCK_REPEATS);
        } else {
            sensor.liveliness *= 1 - LIVELINESS_RATE * sensor.repeats;
            sensor.liveliness += LIVELINESS_RATE * (1 - sensor.liveliness);
            sensor.repeats = 0;
            sensor.value = value;
        }
    }

    boolean surprisedLastTime(Meter meter) {
        return sensor(meter).surprise * meter.normalisedResidual > 0;
    }

    boolean knownToJump(Meter meter) {
        return sensor(meter).jumpy > 0;
    }

    /** After the fit. One sensor's bias shows in its neighbours too, so only the worst is condemned. */
    void learn(List<Meter> meters) {
        Sensor worst = null;
        for (Meter meter : meters) {
            Sensor sensor = sensor(meter);
            double residual = meter.normalisedResidual;
            sensor.jumpy = meter.borneOut ? JUMP_MEMORY : Math.max(0, sensor.jumpy - 1);
            sensor.surprise = meter.surprise() > Screen.SURPRISING ? (int) Math.signum(residual) : 0;
            if (meter.placed() && !meter.held && meter.fault != Cause.STUCK && meter.fault != Cause.IMPLAUSIBLE) {
                double evidence = meter.redundancy > WELL_CHECKED ? Math.max(-CLIP, Math.min(CLIP, residual)) : 0;
                sensor.bias += BIAS_RATE * (evidence - sensor.bias);
                sensor.biased &= Math.abs(sensor.bias) > BIAS_LIMIT / 2;
                worst = worse(worst, sensor);
            }
        }
        if (worst != null) {
            worst.biased = true;
            sensors.values().stream().filter(sensor -> !sensor.biased).forEach(sensor -> sensor.bias /= 2);
        }
    }

    private static @Nullable Sensor worse(@Nullable Sensor worst, Sensor sensor) {
        double toBeat = worst == null ? BIAS_LIMIT : Math.abs(worst.bias);
        return !sensor.biased && Math.abs(sensor.bias) > toBeat ? sensor : worst;
    }

    private Sensor sensor(Meter meter) {
        return sensors.computeIfAbsent(meter.channel, channel -> new Sensor());
    }

    void save(Checkpoint checkpoint) {
        int[] channels =
                sensors.keySet().stream().mapToInt(Integer::intValue).sorted().toArray();
        double[] fields = new double[FIELDS * channels.length];
        for (int i = 0; i < channels.length; i++) {
            Sensor s = sensors.getOrDefault(channels[i], new Sensor());
            double[] own = {s.value, s.liveliness, s.repeats, s.bias, s.biased ? 1 : 0, s.surprise, s.jumpy};
            System.arraycopy(own, 0, fields, FIELDS * i, FIELDS);
        }
        checkpoint.putInts("channels", channels);
        checkpoint.putDoubles("fields", fields);
    }

    void restore(Checkpoint checkpoint) {
        double[] fields = checkpoint.getDoubles("fields");
        int at = 0;
        for (int channel : checkpoint.getInts("channels")) {
            Sensor sensor = new Sensor();
            sensor.value = fields[at++];
            sensor.liveliness = fields[at++];
            sensor.repeats = (int) fields[at++];
            sensor.bias = fields[at++];
            sensor.biased = fields[at++] != 0;
            sensor.surprise = (int) fields[at++];
            sensor.jumpy = (int) fields[at++];
            sensors.put(channel, sensor);
        }
    }
}

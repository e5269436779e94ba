package io.gridgauge.readings.internal.samples;

import static io.gridgauge.readings.Rejection.Reason.INVALID_VALUE;

import io.gridgauge.readings.Metering;
import io.gridgauge.readings.Point;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A meter whose readings are of stretches of time. It remembers its last few, as they were sent. */
final class IntervalMeter {
    private static final int REMEMBERED = 8;

    /** A register that falls has rolled over only if it was within this share of its range from either end. */
    private static final double NEAR_ROLLOVER = 0.1;

    /** Times this close, as a share of the interval, are as far apart as they should be. */
    private static final double JITTER = 0.1;

    private final NavigableMap<Long, Double> recent = new TreeMap<>();

    /** Whether two readings have been one step apart, which shows that the step is the meter's interval. */
    private boolean confirmed;

    /**
     * What a meter counted in a stretch of time, in its raw unit.
     *
     * @param resolution the last digit of a register, by which its difference may be off
     */
    record Count(long startMillis, long endMillis, double amount, double resolution) {}

    void remember(long time, double value) {
        recent.put(time, value);
        if (recent.size() > REMEMBERED) {
            recent.remove(time - recent.firstKey() > recent.lastKey() - time ? recent.firstKey() : recent.lastKey());
        }
    }

    /** Refuses energy that is taken as a step's, for want of a stated interval, but keeps coming at another pace. */
    void checkPace(Point point, long stepMillis) throws Refusal {
        long least = Long.MAX_VALUE;
        long most = 0;
        Long[] times = recent.keySet().toArray(Long[]::new);
        for (int i = 1; i < times.length && !confirmed; i++) {
            long gap = times[i] - times[i - 1];
            confirmed = Math.abs((double) (gap - stepMillis)) <= JITTER * stepMillis;
            least = Math.min(least, gap);
            most = Math.max(most, gap);
        }
        // A longer gap may be a lost reading, so it has to repeat. Once it has, a gap of twice that is no new pace.
        boolean steady = times.length > 2 && (most - least <= JITTER * least || times.length == REMEMBERED);
        if (!confirmed && (least < stepMillis || steady)) {
            throw new Refusal(
                    INVALID_VALUE,
                    point + " comes every " + TimeWords.of(least) + ", but its energy is taken as that of a step of "
                            + TimeWords.of(stepMillis) + "; give its interval in the point map");
        }
    }

    /**
     * What a register counted between a reading that it remembers and the one before or, failing that, the one after.
     *
     * @return null if it remembers no other
     * @throws Refusal if the register was reset between them
     */
    @Nullable
    Count difference(Point point, long time, Metering metering) throws Refusal {
        Map.Entry<Long, Double> earlier = recent.lowerEntry(time);
        Map.Entry<Long, Double> later = earlier == null ? recent.higherEntry(time) : recent.floorEntry(time);
        earlier = earlier == null ? recent.floorEntry(time) : earlier;
        if (earlier == null || later == null) {
            return null;
        }
        boolean net = metering.register() == Metering.Register.NET;
        Map.Entry<Long, Double> older = recent.lowerEntry(earlier.getKey());
        if (older != null && isDropout(older.getValue(), earlier.getValue(), later.getValue(), net)) {
            earlier = older;
        }
        double amount = counted(earlier.getValue(), later.getValue(), metering);
        if (amount < 0 && (!net || later.getValue() == 0)) {
            throw new Refusal(
                    INVALID_VALUE,
                    point + " fell from " + earlier.getValue() + " to " + later.getValue()
                            + ", which is taken as a reset; if it rolls over or counts both ways, set rollover or"
                            + " register=net in the point map");
        }
        return new Count(earlier.getKey(), later.getKey(), amount, resolution(recent.values()));
    }

    /**
     * The root mean square of the change from one interval's amount to the next, scaled to an interval of this length;
     * NaN until there are a few.
     */
    double usualChange(Metering metering, long lengthMillis) {
        double[] amounts = recent.values().stream().mapToDouble(value -> value).toArray();
        if (metering.isRegister()) {
            Long[] times = recent.keySet().toArray(Long[]::new);
            for (int i = 0; i + 1 < times.length; i++) {
                double amount = counted(amounts[i], amounts[i + 1], metering);
                boolean reset = amount < 0 && metering.register() != Metering.Register.NET;
                amounts[i] = reset ? Double.NaN : amount * lengthMillis / (double) (times[i + 1] - times[i]);
            }
            amounts = Arrays.copyOf(amounts, times.length - 1);
        }
        double squares = 0;
        for (int i = 1; i < amounts.length; i++) {
            squares += (amounts[i] - amounts[i - 1]) * (amounts[i] - amounts[i - 1]);
        }
        return amounts.length < REMEMBERED / 2 ? Double.NaN : Math.sqrt(squares / (amounts.length - 1));
    }

    /** The state as longs: whether the pace is confirmed, then each time with the bits of its value. */
    long[] toArray() {
        long[] state = new long[1 + 2 * recent.size()];
        state[0] = confirmed ? 1 : 0;
        int at = 1;
        for (Map.Entry<Long, Double> reading : recent.entrySet()) {
            state[at++] = reading.getKey();
            state[at++] = Double.doubleToLongBits(reading.getValue());
        }
        return state;
    }

    static IntervalMeter fromArray(long[] state) {
        IntervalMeter meter = new IntervalMeter();
        meter.confirmed = state[0] != 0;
        for (int at = 1; at < state.length; at += 2) {
            meter.recent.put(state[at], Double.longBitsToDouble(state[at + 1]));
        }
        return meter;
    }

    /** The same readings, for steps of another length. */
    IntervalMeter unconfirmed() {
        IntervalMeter meter = new IntervalMeter();
        meter.recent.putAll(recent);
        return meter;
    }

    /** Whether the middle reading was no reset, but a wrong one after which the register went on where it had been. */
    private static boolean isDropout(double before, double middle, double after, boolean net) {
        return net ? middle == 0 && Math.abs(after - before) < Math.abs(after) : middle < before && after >= before;
    }

    private static double counted(double from, double to, Metering metering) {
        double range = metering.rollover().orElse(Double.NaN);
        if (Math.min(from, to) < NEAR_ROLLOVER * range && Math.max(from, to) > (1 - NEAR_ROLLOVER) * range) {
            return to - from + (to < from ? range : -range);
        }
        return to - from;
    }

    /** The coarsest of 1, 0.1 and 0.01 that all the values are multiples of, or else zero. */
    private static double resolution(Collection<Double> values) {
        for (int perUnit = 1; perUnit <= 100; perUnit *= 10) {
            int factor = perUnit;
            if (values.stream().allMatch(value -> Math.abs(value * factor - Math.rint(value * factor)) < 1e-4)) {
                return 1.0 / perUnit;
            }
        }
        return 0;
    }
}

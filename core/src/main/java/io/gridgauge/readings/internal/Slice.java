package io.gridgauge.readings.internal;

import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * One step's merged readings: at most one value per channel, sorted by channel. Immutable. Values are per unit, and
 * angles are in radians. Readings of dead buses and open branches are included, since only a circuit can tell them.
 */
public final class Slice {
    private static final double[] NO_DOUBLES = {};
    private static final float[] NO_FLOATS = {};
    private static final Origin[] ALL_READ = {};
    private static final char[] ON_TIME = {};

    /** Where a value comes from. A value that is made of several has the last of their origins in this order. */
    public enum Origin {
        /** Carried on from an earlier step, for a point that reports by exception. */
        HELD,
        READ,
        /**
         * The mean of a longer interval, or a sum with a part that was not read. Its sigma is how much the quantity itself
         * varies, and no meter's error, so neighbouring steps that agree do not make it smaller.
         */
        INFERRED;

        public Origin and(Origin other) {
            return compareTo(other) >= 0 ? this : other;
        }
    }

    private final long step;
    private final Switching switching;
    private final int[] channels;

    /** Each value, followed by its sigma. One of these two arrays is empty. */
    private final double[] exact;

    private final float[] rounded;
    private final Origin[] origins;
    private final char[] delays;

    private Slice(
            long step,
            Switching switching,
            int[] channels,
            double[] exact,
            float[] rounded,
            Origin[] origins,
            char[] delays) {
        this.step = step;
        this.switching = switching;
        this.channels = channels;
        this.exact = exact;
        this.rounded = rounded;
        this.origins = origins;
        this.delays = delays;
    }

    public static Builder builder(long step, Switching switching) {
        return new Builder(step, switching);
    }

    /** The step's start in epoch milliseconds, divided by the step's length. */
    public long step() {
        return step;
    }

    /** The switch states and taps in force. */
    public Switching switching() {
        return switching;
    }

    public int size() {
        return channels.length;
    }

    public int channel(int i) {
        return channels[i];
    }

    public double value(int i) {
        return rounded.length == 0 ? exact[2 * i] : rounded[2 * i];
    }

    /** Finite and above zero. */
    public double sigma(int i) {
        return rounded.length == 0 ? exact[2 * i + 1] : rounded[2 * i + 1];
    }

    /** Whether the value was carried on from an earlier step, for a point that reports by exception. */
    public boolean held(int i) {
        return origin(i) == Origin.HELD;
    }

    public Origin origin(int i) {
        return origins.length == 0 ? Origin.READ : origins[i];
    }

    /** How many steps after its own the value was first shown to a method: 0 if it was on time. */
    public int delay(int i) {
        return delays.length == 0 ? 0 : delays[i];
    }

    public boolean hasLateValues() {
        return delays.length > 0;
    }

    /** The position of a channel, or a negative number if it was not read. */
    public int find(int channel) {
        return Arrays.binarySearch(channels, channel);
    }

    public Slice withSwitching(Switching other) {
        return other.equals(switching) ? this : new Slice(step, other, channels, exact, rounded, origins, delays);
    }

    /** This slice in 32 bits. It shares its channels with a neighbour in which the same ones were read. */
    public Slice rounded(Slice neighbour) {
        if (exact.length == 0) {
            return this;
        }
        float[] floats = new float[exact.length];
        for (int i = 0; i < exact.length; i++) {
            floats[i] = (float) exact[i];
        }
        return new Slice(
                step,
                switching,
                Arrays.equals(channels, neighbour.channels) ? neighbour.channels : channels,
                NO_DOUBLES,
                floats,
                Arrays.equals(origins, neighbour.origins) ? neighbour.origins : origins,
                delays);
    }

    /**
     * This slice as a revision of an earlier one. A value has this delay if it is new, or at least twice as good as
     * before, as a sum is once its missing parts have arrived. The others keep the delay that they had.
     */
    public Slice revising(Slice earlier, int delay) {
        char[] revised = new char[size()];
        boolean late = false;
        for (int i = 0; i < revised.length; i++) {
            int before = earlier.find(channels[i]);
            revised[i] = (char) (before < 0 || 2 * sigma(i) < earlier.sigma(before) ? delay : earlier.delay(before));
            late |= revised[i] > 0;
        }
        return new Slice(step, switching, channels, exact, rounded, origins, late ? revised : ON_TIME);
    }

    /** Saves all but the step and the switching. */
    public void save(Checkpoint checkpoint) {
        checkpoint.putInts("channels", channels);
        if (rounded.length == 0) {
            checkpoint.putDoubles(
                    "values",
                    IntStream.range(0, size()).mapToDouble(this::value).toArray());
            checkpoint.putDoubles(
                    "sigmas",
                    IntStream.range(0, size()).mapToDouble(this::sigma).toArray());
        } else {
            checkpoint.putInts(
                    "floats",
                    IntStream.range(0, rounded.length)
                            .map(i -> Float.floatToIntBits(rounded[i]))
                            .toArray());
        }
        if (origins.length > 0) {
            checkpoint.putLongs("held", positionsOf(Origin.HELD).toLongArray());
            checkpoint.putLongs("inferred", positionsOf(Origin.INFERRED).toLongArray());
        }
        if (delays.length > 0) {
            checkpoint.putInts(
                    "delays", IntStream.range(0, size()).map(this::delay).toArray());
        }
    }

    public static Slice restore(long step, Switching switching, Checkpoint checkpoint) {
        int[] channels = checkpoint.getInts("channels");
        double[] exact = NO_DOUBLES;
        float[] rounded = NO_FLOATS;
        if (checkpoint.has("floats")) {
            int[] bits = checkpoint.getInts("floats");
            rounded = new float[bits.length];
            for (int i = 0; i < bits.length; i++) {
                rounded[i] = Float.intBitsToFloat(bits[i]);
            }
        } else {
            double[] values = checkpoint.getDoubles("values");
            double[] sigmas = checkpoint.getDoubles("sigmas");
            exact = IntStream.range(0, 2 * values.length)
                    .mapToDouble(i -> i % 2 == 0 ? values[i / 2] : sigmas[i / 2])
                    .toArray();
        }
        Origin[] origins = ALL_READ;
        if (checkpoint.has("held")) {
            BitSet held = BitSet.valueOf(checkpoint.getLongs("held"));
            BitSet inferred = BitSet.valueOf(checkpoint.getLongs("inferred"));
            origins = IntStream.range(0, channels.length)
                    .mapToObj(i -> held.get(i) ? Origin.HELD : inferred.get(i) ? Origin.INFERRED : Origin.READ)
                    .toArray(Origin[]::new);
        }
        char[] delays = ON_TIME;
        if (checkpoint.has("delays")) {
            int[] saved = checkpoint.getInts("delays");
            delays = new char[saved.length];
            for (int i = 0; i < saved.length; i++) {
                delays[i] = (char) saved[i];
            }
        }
        return new Slice(step, switching, channels, exact, rounded, origins, delays);
    }

    private BitSet positionsOf(Origin origin) {
        return IntStream.range(0, size())
                .filter(i -> origin(i) == origin)
                .collect(BitSet::new, BitSet::set, BitSet::or);
    }

    /** Equal slices say the same of the same step, whenever their values arrived. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Slice that
                && step == that.step
                && switching.equals(that.switching)
                && Arrays.equals(channels, that.channels)
                && Arrays.equals(exact, that.exact)
                && Arrays.equals(rounded, that.rounded)
                && Arrays.equals(origins, that.origins);
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(step) + Arrays.hashCode(channels);
    }

    /** Collects values in any order, fastest in ascending order of channel. */
    public static final class Builder {
        private static final int FIRST_CAPACITY = 64;

        private final long step;
        private final Switching switching;
        private int[] channels = new int[FIRST_CAPACITY];
        private double[] numbers = new double[2 * FIRST_CAPACITY];
        private Origin[] origins = new Origin[FIRST_CAPACITY];
        private boolean allRead = true;
        private int size;

        private Builder(long step, Switching switching) {
            this.step = step;
            this.switching = switching;
        }

        /** Adds a fresh value for a channel that has none yet. */
        public Builder add(int channel, double value, double sigma) {
            return add(channel, value, sigma, Origin.READ);
        }

        /** Adds a value for a channel that has none yet. */
        public Builder add(int channel, double value, double sigma, Origin origin) {
            allRead &= origin == Origin.READ;
            if (size == channels.length) {
                channels = Arrays.copyOf(channels, 2 * size);
                numbers = Arrays.copyOf(numbers, 4 * size);
                origins = Arrays.copyOf(origins, 2 * size);
            }
            int at = size++;
            for (; at > 0 && channels[at - 1] > channel; at--) {
                set(at, channels[at - 1], numbers[2 * at - 2], numbers[2 * at - 1], origins[at - 1]);
            }
            set(at, channel, value, sigma, origin);
            return this;
        }

        /** Adds another slice's values, from one position up to but not including another. */
        public Builder addAll(Slice slice, int from, int to) {
            for (int i = from; i < to; i++) {
                add(slice.channel(i), slice.value(i), slice.sigma(i), slice.origin(i));
            }
            return this;
        }

        private void set(int at, int channel, double value, double sigma, Origin origin) {
            channels[at] = channel;
            numbers[2 * at] = value;
            numbers[2 * at + 1] = sigma;
            origins[at] = origin;
        }

        public Slice build() {
            return new Slice(
                    step,
                    switching,
                    Arrays.copyOf(channels, size),
                    Arrays.copyOf(numbers, 2 * size),
                    NO_FLOATS,
                    allRead ? ALL_READ : Arrays.copyOf(origins, size),
                    ON_TIME);
        }
    }
}

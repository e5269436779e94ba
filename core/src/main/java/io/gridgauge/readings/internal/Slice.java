package io.gridgauge.readings.internal;

import io.gridgauge.grid.internal.Switching;
import java.util.Arrays;

/**
 * One step's merged readings: at most one value per channel, sorted by channel. Immutable. Values are per unit, and
 * angles are in radians. Readings of dead buses and open branches are included, since only a circuit can tell them.
 */
public final class Slice {
    private final long step;
    private final Switching switching;
    private final int[] channels;
    private final double[] values;
    private final double[] sigmas;
    private final boolean[] held;

    private Slice(Builder built) {
        step = built.step;
        switching = built.switching;
        channels = Arrays.copyOf(built.channels, built.size);
        values = Arrays.copyOf(built.values, built.size);
        sigmas = Arrays.copyOf(built.sigmas, built.size);
        held = Arrays.copyOf(built.held, built.size);
    }

    private Slice(Slice original, Switching switching) {
        this.switching = switching;
        step = original.step;
        channels = original.channels;
        values = original.values;
        sigmas = original.sigmas;
        held = original.held;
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
        return values[i];
    }

    /** Finite and above zero. */
    public double sigma(int i) {
        return sigmas[i];
    }

    /** Whether the value was carried on from an earlier step, for a point that reports by exception. */
    public boolean held(int i) {
        return held[i];
    }

    /** How many steps after its own the value was first shown to a method: 0 if it was on time. */
    public int delay(int i) {
        return 0;
    }

    /** The position of a channel, or a negative number if it was not read. */
    public int find(int channel) {
        return Arrays.binarySearch(channels, channel);
    }

    Slice withSwitching(Switching other) {
        return new Slice(this, other);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Slice that
                && step == that.step
                && switching.equals(that.switching)
                && Arrays.equals(channels, that.channels)
                && Arrays.equals(values, that.values)
                && Arrays.equals(sigmas, that.sigmas)
                && Arrays.equals(held, that.held);
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(step) + Arrays.hashCode(values);
    }

    /** Collects values in any order, fastest in ascending order of channel. */
    public static final class Builder {
        private static final int FIRST_CAPACITY = 128;

        private final long step;
        private final Switching switching;
        private int[] channels = new int[FIRST_CAPACITY];
        private double[] values = new double[FIRST_CAPACITY];
        private double[] sigmas = new double[FIRST_CAPACITY];
        private boolean[] held = new boolean[FIRST_CAPACITY];
        private int size;

        private Builder(long step, Switching switching) {
            this.step = step;
            this.switching = switching;
        }

        /** Adds a fresh value for a channel that has none yet. */
        public Builder add(int channel, double value, double sigma) {
            return add(channel, value, sigma, false);
        }

        /** Adds a value for a channel that has none yet. */
        public Builder add(int channel, double value, double sigma, boolean isHeld) {
            if (size == channels.length) {
                channels = Arrays.copyOf(channels, 2 * size);
                values = Arrays.copyOf(values, 2 * size);
                sigmas = Arrays.copyOf(sigmas, 2 * size);
                held = Arrays.copyOf(held, 2 * size);
            }
            int at = size++;
            for (; at > 0 && channels[at - 1] > channel; at--) {
                set(at, channels[at - 1], values[at - 1], sigmas[at - 1], held[at - 1]);
            }
            set(at, channel, value, sigma, isHeld);
            return this;
        }

        Builder addAll(Slice slice, int from, int to) {
            for (int i = from; i < to; i++) {
                add(slice.channel(i), slice.value(i), slice.sigma(i), slice.held(i));
            }
            return this;
        }

        private void set(int at, int channel, double value, double sigma, boolean isHeld) {
            channels[at] = channel;
            values[at] = value;
            sigmas[at] = sigma;
            held[at] = isHeld;
        }

        public Slice build() {
            return new Slice(this);
        }
    }
}

package io.gridgauge.readings.internal.samples;

import io.gridgauge.readings.internal.Channel;

/**
 * What a sample is of, as an int. Checkpoints hold these.
 *
 * <ul>
 *   <li>A {@link Channel} is its own key, with its phase even in a balanced network.
 *   <li>A <em>polar</em> key is a channel of P that stands for the apparent power, or one of Q for the power's angle.
 *   <li>A tag that is a part, or shares its channel with another, has a key of its own; see {@link TagTable}.
 *   <li>The negative keys stand for switch states and taps.
 * </ul>
 */
public final class Keys {
    /** A bit of a channel's index that no network needs. */
    private static final int POLAR = 1 << 23;

    /** The bits of a kind that no channel has. */
    private static final int TAG = 15 << 24;

    private Keys() {}

    public static int closed(int device) {
        return ~(2 * device);
    }

    public static int tap(int device) {
        return ~(2 * device + 1);
    }

    public static boolean isTopology(int key) {
        return key < 0;
    }

    public static boolean isTap(int topologyKey) {
        return ~topologyKey % 2 == 1;
    }

    public static int device(int topologyKey) {
        return ~topologyKey / 2;
    }

    public static int polar(int channel) {
        return channel | POLAR;
    }

    public static boolean isPolar(int key) {
        return (key & POLAR) != 0;
    }

    /** The channel of a key that is a channel's or polar. */
    public static int channel(int key) {
        return key & ~POLAR;
    }

    static int tag(int number) {
        return TAG | number;
    }

    public static boolean isTag(int key) {
        return key >= 0 && (key & TAG) == TAG;
    }

    static int tagNumber(int tagKey) {
        return tagKey & ~TAG;
    }
}

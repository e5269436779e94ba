package io.gridgauge.readings.internal;

/**
 * What a sample is of, as an int. A {@link Channel} is its own key, and the negative keys stand for switch states and
 * taps.
 */
final class Keys {
    private static final int KINDS = Channel.Kind.values().length;

    private Keys() {}

    static int closed(int device) {
        return ~(2 * device);
    }

    static int tap(int branch) {
        return ~(2 * branch + 1);
    }

    static boolean isTopology(int key) {
        return key < 0;
    }

    static boolean isTap(int topologyKey) {
        return ~topologyKey % 2 == 1;
    }

    /** The device of a switch state, or the branch of a tap. */
    static int device(int topologyKey) {
        return ~topologyKey / 2;
    }

    /** A small number that no other key has, for use in a bit set. */
    static int dense(int key) {
        return isTopology(key)
                ? (KINDS + 1) * ~key + KINDS
                : (KINDS + 1) * Channel.index(key) + Channel.kindNumber(key);
    }
}

package io.gridgauge.solver.internal.atoms;

/** Sign vectors packed 64 to a word. A set bit is −1, and the bits past the end are clear. */
public final class Signs {
    private static final double[] VALUES = {1, -1};

    private Signs() {}

    public static int words(int length) {
        return (length + 63) >>> 6;
    }

    /** The sign of a number, with zero counted as positive. */
    public static double of(double value) {
        return value < 0 ? -1 : 1;
    }

    /** Writes the first so many signs as ±1. */
    static void unpack(long[] bits, double[] out, int length) {
        for (int i = 0; i < length; i++) {
            out[i] = get(bits, i);
        }
    }

    /** Makes a positive sign negative, or leaves it. */
    static void set(long[] bits, int i, boolean negative) {
        bits[i >>> 6] |= (negative ? 1L : 0L) << i;
    }

    static int bit(long[] bits, int i) {
        return (int) (bits[i >>> 6] >>> i) & 1;
    }

    public static double get(long[] bits, int i) {
        return VALUES[bit(bits, i)];
    }

    public static void flip(long[] bits, int i) {
        bits[i >>> 6] ^= 1L << i;
    }

    /** One word of the vector moved down a place, so that bit i holds sign i + 1. */
    public static long next(long[] bits, int word) {
        return bits[word] >>> 1 | (word + 1 < bits.length ? bits[word + 1] << 63 : 0);
    }

    public static int dot(long[] x, long[] y, int length) {
        int differing = 0;
        for (int w = 0; w < x.length; w++) {
            differing += Long.bitCount(x[w] ^ y[w]);
        }
        return length - 2 * differing;
    }

    /** The inner product over the positions set in {@code mask}, of which there are {@code count}. */
    public static int dot(long[] x, long[] y, long[] mask, int count) {
        int differing = 0;
        for (int w = 0; w < x.length; w++) {
            differing += Long.bitCount((x[w] ^ y[w]) & mask[w]);
        }
        return count - 2 * differing;
    }
}

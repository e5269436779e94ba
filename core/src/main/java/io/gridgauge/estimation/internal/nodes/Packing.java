package io.gridgauge.estimation.internal.nodes;

import java.nio.ByteBuffer;

/** Lays arrays end to end for a checkpoint, and takes them apart again. */
public final class Packing {
    private Packing() {}

    public static double[] join(double[]... parts) {
        double[] whole = new double[length(parts)];
        int at = 0;
        for (double[] part : parts) {
            System.arraycopy(part, 0, whole, at, part.length);
            at += part.length;
        }
        return whole;
    }

    public static void split(double[] whole, double[]... parts) {
        requireFit(whole.length == length(parts));
        int at = 0;
        for (double[] part : parts) {
            System.arraycopy(whole, at, part, 0, part.length);
            at += part.length;
        }
    }

    /** Rows of even length, with the bits of two numbers in each long. */
    public static long[] pairs(float[][] rows) {
        long[] packed = new long[rows.length == 0 ? 0 : rows.length * rows[0].length / 2];
        int at = 0;
        for (float[] row : rows) {
            for (int i = 0; i < row.length; i += 2) {
                packed[at++] =
                        (long) Float.floatToIntBits(row[i]) << 32 | (Float.floatToIntBits(row[i + 1]) & 0xffffffffL);
            }
        }
        return packed;
    }

    /** The inverse of {@link #pairs}. */
    public static void unpair(long[] packed, float[][] rows) {
        requireFit(2 * packed.length == (rows.length == 0 ? 0 : rows.length * rows[0].length));
        int at = 0;
        for (float[] row : rows) {
            for (int i = 0; i < row.length; i += 2) {
                row[i] = Float.intBitsToFloat((int) (packed[at] >>> 32));
                row[i + 1] = Float.intBitsToFloat((int) packed[at++]);
            }
        }
    }

    /** A multiple of four values, with four in each long. */
    public static long[] quads(char[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(Character.BYTES * values.length);
        bytes.asCharBuffer().put(values);
        long[] packed = new long[values.length / 4];
        bytes.asLongBuffer().get(packed);
        return packed;
    }

    /** The inverse of {@link #quads}. */
    public static void unquad(long[] packed, char[] values) {
        requireFit(4 * packed.length == values.length);
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * packed.length);
        bytes.asLongBuffer().put(packed);
        bytes.asCharBuffer().get(values);
    }

    private static void requireFit(boolean fits) {
        if (!fits) {
            throw new IllegalStateException("the saved state does not fit this feeder");
        }
    }

    private static int length(double[][] parts) {
        int length = 0;
        for (double[] part : parts) {
            length += part.length;
        }
        return length;
    }
}

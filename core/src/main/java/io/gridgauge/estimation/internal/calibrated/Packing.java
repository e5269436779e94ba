package io.gridgauge.estimation.internal.calibrated;

/** Lays arrays end to end for a checkpoint, and takes them apart again. */
final class Packing {
    private Packing() {}

    static double[] join(double[]... parts) {
        double[] whole = new double[length(parts)];
        int at = 0;
        for (double[] part : parts) {
            System.arraycopy(part, 0, whole, at, part.length);
            at += part.length;
        }
        return whole;
    }

    static void split(double[] whole, double[]... parts) {
        if (whole.length != length(parts)) {
            throw new IllegalStateException("the saved state does not fit this feeder");
        }
        int at = 0;
        for (double[] part : parts) {
            System.arraycopy(whole, at, part, 0, part.length);
            at += part.length;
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

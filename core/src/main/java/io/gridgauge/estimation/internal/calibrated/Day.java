package io.gridgauge.estimation.internal.calibrated;

import java.time.Duration;

/** Divides the UTC day into bins of a quarter of an hour, or of one step where that is longer. */
final class Day {
    private static final long SECONDS = Duration.ofDays(1).toSeconds();
    private static final long SHORTEST_BIN_SECONDS = 900;

    /** A time of day borrows mostly from its next bins, and a little from those further off. */
    private static final double NARROW_SECONDS = 1000;

    private static final double WIDE_SECONDS = 3000;
    private static final double WIDE_SHARE = 0.1;
    private static final long REACH_SECONDS = 5400;

    final int bins;

    /** How many bins to either side a time of day borrows from. */
    final int reach;

    private final long stepSeconds;

    Day(Duration step) {
        stepSeconds = step.toSeconds();
        bins = (int) (SECONDS / Math.max(stepSeconds, SHORTEST_BIN_SECONDS));
        reach = (int) Math.max(1, REACH_SECONDS * bins / SECONDS);
    }

    /** The bin that holds the middle of a step, counted from the epoch. */
    long bin(long step) {
        return (long) Math.floor(position(step));
    }

    /** The share of a bin that one step covers. */
    double stepShare() {
        return Math.min(1, (double) stepSeconds * bins / SECONDS);
    }

    /** The weights of the bins from {@code reach} before a step's own to {@code reach} after it. */
    double[] kernel(long step) {
        double[] weights = new double[2 * reach + 1];
        for (int i = 0; i < weights.length; i++) {
            double seconds = (bin(step) + i - reach + 0.5 - position(step)) * SECONDS / bins;
            weights[i] = (1 - WIDE_SHARE) * bell(seconds / NARROW_SECONDS) + WIDE_SHARE * bell(seconds / WIDE_SECONDS);
        }
        return weights;
    }

    private double position(long step) {
        return (step + 0.5) * stepSeconds * bins / SECONDS;
    }

    private static double bell(double x) {
        return StrictMath.exp(-x * x / 2);
    }
}

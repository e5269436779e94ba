package io.gridgauge.estimation.internal.loads;

import io.gridgauge.estimation.internal.tuning.Tuning;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;

/** Divides the local day into bins of a quarter of an hour, or of one step where that is longer. */
final class DayBins {
    private static final long SECONDS = Duration.ofDays(1).toSeconds();
    private static final long SHORTEST_BIN_SECONDS = 900;

    final int bins;

    /** How many bins to either side a time of day borrows from. */
    final int reach;

    private final long stepSeconds;
    private final ZoneId zone;

    /** The last kernel, and where in its bin that step stood. */
    private final double[] weights;

    private double weighedAt = Double.NaN;

    DayBins(Duration step, ZoneId zone) {
        this.zone = zone;
        stepSeconds = step.toSeconds();
        bins = (int) (SECONDS / Math.max(stepSeconds, SHORTEST_BIN_SECONDS));
        reach = (int) Math.max(1, Tuning.Habits.REACH_SECONDS * bins / SECONDS);
        weights = new double[2 * reach + 1];
    }

    /** The bin that holds the middle of a step, counted from the local epoch. */
    long bin(long step) {
        return (long) Math.floor(position(step));
    }

    /** 1 for a bin of a Saturday or a Sunday, else 0. The epoch was a Thursday. */
    int dayType(long bin) {
        return Math.floorMod(Math.floorDiv(bin, bins) + 3, 7) >= 5 ? 1 : 0;
    }

    /** The share of a bin that one step covers. */
    double stepShare() {
        return Math.min(1, (double) stepSeconds * bins / SECONDS);
    }

    /** The weights of the bins from {@code reach} before a step's own to {@code reach} after it. Do not change them. */
    double[] kernel(long step) {
        double within = position(step) - bin(step);
        for (int i = 0; within != weighedAt && i < weights.length; i++) {
            double seconds = (i - reach + 0.5 - within) * SECONDS / bins;
            weights[i] = (1 - Tuning.Habits.WIDE_SHARE) * bell(seconds / Tuning.Habits.NARROW_SECONDS)
                    + Tuning.Habits.WIDE_SHARE * bell(seconds / Tuning.Habits.WIDE_SECONDS);
        }
        weighedAt = within;
        return weights;
    }

    private double position(long step) {
        int offset = zone.getRules()
                .getOffset(Instant.ofEpochSecond(step * stepSeconds))
                .getTotalSeconds();
        return ((step + 0.5) * stepSeconds + offset) * bins / SECONDS;
    }

    private static double bell(double x) {
        return StrictMath.exp(-x * x / 2);
    }
}

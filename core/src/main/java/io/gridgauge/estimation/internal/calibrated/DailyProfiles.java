package io.gridgauge.estimation.internal.calibrated;

import io.gridgauge.readings.Checkpoint;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * For each of several series, what it did at this time on earlier days: weighted sums by time of day, which fade.
 *
 * <p>The last few bins wait in a ring before they count. Otherwise the recent past would be used twice, here and in the
 * filters that follow each series.
 */
final class DailyProfiles {
    private static final double KEPT_PER_DAY = 0.92;

    /** Less than this may be the rounding that is left of a weight that has faded. */
    private static final double LEAST_WEIGHT = 1e-6;

    /** By series, the weighted sum and the weight around the current step's time of day. */
    final double[] sum;

    final double[] weight;

    private final Day day;
    private final int series;

    /** By bin: all the series' weighted sums, then all their weights. */
    private final double[][] settled;

    private final double[][] waiting;

    /** The sum of the settled bins. */
    private final double[] allDay;

    /** All of the above, which is the state. */
    private final double[][] rows;

    private final double[] around;
    private long current = Long.MIN_VALUE;

    DailyProfiles(Day day, int series) {
        this.day = day;
        this.series = series;
        sum = new double[series];
        weight = new double[series];
        settled = new double[day.bins][2 * series];
        waiting = new double[day.reach + 1][2 * series];
        allDay = new double[2 * series];
        rows = Stream.of(settled, waiting, new double[][] {allDay})
                .flatMap(Arrays::stream)
                .toArray(double[][]::new);
        around = new double[2 * series];
    }

    /** Moves on to a step, whose {@link Day#kernel} is given. */
    void advance(long step, double[] kernel) {
        long bin = day.bin(step);
        for (long i = 0; current != Long.MIN_VALUE && i < Math.min(bin - current, waiting.length); i++) {
            settle(current - day.reach + i);
        }
        current = bin;
        Arrays.fill(around, 0);
        for (int i = 0; i < kernel.length; i++) {
            double[] row = settled[Math.floorMod(bin + i - day.reach, day.bins)];
            double share = kernel[i];
            for (int s = 0; s < around.length; s++) {
                around[s] += share * row[s];
            }
        }
        System.arraycopy(around, 0, sum, 0, series);
        System.arraycopy(around, series, weight, 0, series);
    }

    private void settle(long bin) {
        double[] from = waiting[Math.floorMod(bin, waiting.length)];
        double[] to = settled[Math.floorMod(bin, day.bins)];
        for (int s = 0; s < to.length; s++) {
            double change = from[s] - (1 - KEPT_PER_DAY) * to[s];
            to[s] += change;
            allDay[s] += change;
        }
        Arrays.fill(from, 0);
    }

    /** Records a value of the current step or of an earlier one; a full step's direct reading weighs 1. */
    void add(long step, int index, double value, double valueWeight) {
        long bin = day.bin(step);
        double share = day.stepShare() * valueWeight;
        if (bin >= current - day.reach) {
            addTo(waiting[Math.floorMod(bin, waiting.length)], index, value, share);
        } else {
            addTo(settled[Math.floorMod(bin, day.bins)], index, value, share);
            addTo(allDay, index, value, share);
        }
    }

    private void addTo(double[] row, int index, double value, double share) {
        row[index] += share * value;
        row[series + index] += share;
    }

    /** A series' mean over the whole day; 0 before anything is known. */
    double mean(int index) {
        return allDay[series + index] > LEAST_WEIGHT ? allDay[index] / allDay[series + index] : 0;
    }

    /** Takes over one series of another instance with the same bins. */
    void inherit(DailyProfiles old, int oldIndex, int index) {
        current = old.current;
        for (int i = 0; i < rows.length; i++) {
            rows[i][index] = old.rows[i][oldIndex];
            rows[i][series + index] = old.rows[i][old.series + oldIndex];
        }
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putLongs("bin", current);
        checkpoint.putDoubles("sums", Packing.join(rows));
    }

    void restore(Checkpoint checkpoint) {
        current = checkpoint.getLong("bin");
        Packing.split(checkpoint.getDoubles("sums"), rows);
    }
}

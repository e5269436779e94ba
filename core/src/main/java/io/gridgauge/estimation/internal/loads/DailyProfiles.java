package io.gridgauge.estimation.internal.loads;

import static io.gridgauge.estimation.internal.tuning.Tuning.Habits.KEPT_PER_DAY;
import static io.gridgauge.estimation.internal.tuning.Tuning.Habits.OTHER_DAYS_WEIGHT;

import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.readings.Checkpoint;
import java.util.Arrays;

/**
 * For each of several series, what it did at this time on earlier days: weighted sums by time of day, which fade.
 * Weekdays and weekends are kept apart, and each borrows a little from the other.
 *
 * <p>The last few bins wait in a ring before they count. Otherwise the recent past would be used twice, here and in the
 * filters that follow each series.
 */
final class DailyProfiles {
    /** Less than this may be the rounding that is left of a weight that has faded. */
    private static final double LEAST_WEIGHT = 1e-4;

    /** By series, the weighted sum and the weight around the current step's time of day. */
    final double[] sum;

    final double[] weight;

    private final DayBins day;
    private final int series;

    /** By type of day and bin: all the series' weighted sums, then all their weights, as the upper halves of floats. */
    private final char[] settled;

    /** By bin, laid out alike. */
    private final float[][] waiting;

    /** The sum of the settled bins. */
    private final double[] allWeek;

    /** By type of day, laid out like a bin. */
    private final float[][] around;

    private long current = Long.MIN_VALUE;

    DailyProfiles(DayBins day, int series) {
        this.day = day;
        this.series = series;
        sum = new double[series];
        weight = new double[series];
        settled = new char[4 * day.bins * series];
        waiting = new float[day.reach + 1][2 * series];
        allWeek = new double[2 * series];
        around = new float[2][2 * series];
    }

    /** Moves on to a step. */
    void advance(long step) {
        long bin = day.bin(step);
        for (long i = 0; current != Long.MIN_VALUE && i < Math.min(bin - current, waiting.length); i++) {
            settle(current - day.reach + i);
        }
        current = bin;
        double[] kernel = day.kernel(step);
        float[] own = around[0], other = around[1];
        Arrays.fill(own, 0);
        Arrays.fill(other, 0);
        for (int i = 0; i < kernel.length; i++) {
            long near = bin + i - day.reach;
            add(own, (float) kernel[i], row(near, day.dayType(near)));
            add(other, (float) kernel[i], row(near, 1 - day.dayType(near)));
        }
        for (int s = 0; s < series; s++) {
            double borrowed = OTHER_DAYS_WEIGHT / (OTHER_DAYS_WEIGHT + other[series + s] + own[series + s]);
            sum[s] = own[s] + borrowed * other[s];
            weight[s] = own[series + s] + borrowed * other[series + s];
        }
    }

    private void add(float[] to, float share, int row) {
        for (int s = 0; s < to.length; s++) {
            to[s] += share * settled(row + s);
        }
    }

    private float settled(int at) {
        return Float.intBitsToFloat(settled[at] << Character.SIZE);
    }

    /** Where a bin starts. */
    private int row(long bin, int dayType) {
        return 2 * series * (dayType * day.bins + Math.floorMod(bin, day.bins));
    }

    private void settle(long bin) {
        float[] from = waiting[Math.floorMod(bin, waiting.length)];
        int row = row(bin, day.dayType(bin));
        for (int s = 0; s < from.length; s++) {
            addSettled(row, s, from[s] - (1 - KEPT_PER_DAY) * settled(row + s));
        }
        Arrays.fill(from, 0);
    }

    /** Rounds to 8 bits, which is far finer than a day's fading. */
    private void addSettled(int row, int s, double change) {
        allWeek[s] -= settled(row + s);
        int bits = Float.floatToIntBits((float) (settled(row + s) + change));
        settled[row + s] = (char) ((bits + (1 << (Character.SIZE - 1))) >>> Character.SIZE);
        allWeek[s] += settled(row + s);
    }

    /** Records a value in the {@linkplain DayBins#bin bin} of this or an earlier step; a direct reading weighs 1. */
    void add(long bin, int index, double value, double valueWeight) {
        double share = day.stepShare() * valueWeight;
        if (bin >= current - day.reach) {
            float[] row = waiting[Math.floorMod(bin, waiting.length)];
            row[index] += (float) (share * value);
            row[series + index] += (float) share;
        } else {
            addSettled(row(bin, day.dayType(bin)), index, share * value);
            addSettled(row(bin, day.dayType(bin)), series + index, share);
        }
    }

    /** A series' mean over the whole week; 0 before anything is known. */
    double mean(int index) {
        return allWeek[series + index] > LEAST_WEIGHT ? allWeek[index] / allWeek[series + index] : 0;
    }

    /** Takes over one series of another instance with the same bins. */
    void inherit(DailyProfiles old, int oldIndex, int index) {
        current = old.current;
        for (int part = 0; part < 2; part++) {
            int from = part * old.series + oldIndex, to = part * series + index;
            for (int i = 0; i < 2 * day.bins; i++) {
                settled[2 * series * i + to] = old.settled[2 * old.series * i + from];
            }
            for (int i = 0; i < waiting.length; i++) {
                waiting[i][to] = old.waiting[i][from];
            }
            allWeek[to] = old.allWeek[from];
        }
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putLongs("bin", current);
        checkpoint.putLongs("settled", Packing.quads(settled));
        checkpoint.putLongs("waiting", Packing.pairs(waiting));
        checkpoint.putDoubles("week", allWeek);
    }

    /**
     * Reads either version.
     *
     * @param columns by series, where version 1 kept it among its {@code width}. That had one type of day, which
     *     becomes the weekday
     */
    void restore(Checkpoint checkpoint, int[] columns, int width) {
        current = checkpoint.getLong("bin");
        if (checkpoint.version() >= 2) {
            Packing.unquad(checkpoint.getLongs("settled"), settled);
            Packing.unpair(checkpoint.getLongs("waiting"), waiting);
            Packing.split(checkpoint.getDoubles("week"), allWeek);
            return;
        }
        double[] sums = checkpoint.getDoubles("sums");
        for (int s = 0; s < 2 * series; s++) {
            int column = s / series * width + columns[s % series];
            for (int i = 0; i < day.bins; i++) {
                addSettled(row(i, 0), s, sums[2 * width * i + column]);
            }
            for (int i = 0; i < waiting.length; i++) {
                waiting[i][s] = (float) sums[2 * width * (day.bins + i) + column];
            }
        }
    }
}

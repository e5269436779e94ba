package io.gridgauge.simulator.internal.loads;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;

/** Named series over one time axis. Each value holds until the next, and the whole repeats for ever. */
final class Profiles {
    private final List<String> names;
    private final long[] millis;
    private final float[][] rows;
    private final long periodMillis;

    /**
     * @param rowsByMillis at least two rows, each with one value for each name; NaN for a value that is missing, which
     *     the one before it then stands for
     */
    Profiles(List<String> names, SortedMap<Long, float[]> rowsByMillis) {
        this.names = List.copyOf(names);
        millis = rowsByMillis.keySet().stream().mapToLong(Long::longValue).toArray();
        rows = rowsByMillis.values().toArray(float[][]::new);
        long shortestGap = IntStream.range(1, millis.length)
                .mapToLong(row -> millis[row] - millis[row - 1])
                .min()
                .orElseThrow();
        periodMillis = millis[millis.length - 1] - millis[0] + shortestGap;
        fillGaps();
    }

    List<String> names() {
        return names;
    }

    /** The row in force at that time, which the caller must not change. */
    float[] at(Instant time) {
        int found =
                Arrays.binarySearch(millis, millis[0] + Math.floorMod(time.toEpochMilli() - millis[0], periodMillis));
        return rows[found >= 0 ? found : -found - 2];
    }

    /** The largest magnitude that the sum of these columns reaches. */
    double peakOf(int[] columns) {
        return Arrays.stream(rows)
                .mapToDouble(row -> Math.abs(sum(row, columns)))
                .max()
                .orElseThrow();
    }

    static double sum(float[] row, int[] columns) {
        double sum = 0;
        for (int column : columns) {
            sum += row[column];
        }
        return sum;
    }

    /** Goes round twice, so that a gap at the start takes the value at the end. */
    private void fillGaps() {
        for (int i = 1; i < 2 * rows.length; i++) {
            float[] row = rows[i % rows.length];
            float[] before = rows[(i - 1) % rows.length];
            for (int column = 0; column < row.length; column++) {
                row[column] = Float.isNaN(row[column]) ? before[column] : row[column];
            }
        }
    }
}

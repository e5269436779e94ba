package io.gridgauge.readings.internal.combining;

/** What each meter read in the closed steps that are kept. */
@FunctionalInterface
public interface MeterHistory {
    /** A key's values in the steps from {@code first} to {@code last}, with NaN wherever it has none. */
    double[] values(int key, long first, long last);
}

package io.gridgauge.simulator.internal.experiments;

import io.gridgauge.estimation.internal.paper.Effort;
import java.util.List;

/**
 * The size of a run. Each network gets some days of sine loads for training and one more for testing, in steps of 15
 * minutes with 1% noise.
 *
 * @param fadPercents the fractions of available data to test at; 50 and 100 must be among them
 * @param gridPoints how many radii the search for λ tries
 */
public record Protocol(long seed, List<Integer> fadPercents, int trainingDays, int gridPoints, Effort effort) {
    static final int DAY = 96;

    /** The fraction at which the path of α is drawn. */
    static final int PATH_FAD_PERCENT = 50;

    /** The paper's protocol. */
    public static Protocol full(long seed) {
        return new Protocol(seed, List.of(10, 20, 30, 40, 50, 60, 70, 80, 90, 100), 4, 11, Effort.BATCH);
    }

    public static Protocol quick(long seed) {
        return new Protocol(seed, List.of(10, 50, 100), 1, 3, Effort.BATCH.withOracleCalls(200));
    }
}

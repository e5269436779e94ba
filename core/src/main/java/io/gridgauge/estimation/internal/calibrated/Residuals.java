package io.gridgauge.estimation.internal.calibrated;

import io.gridgauge.readings.Checkpoint;
import java.time.Duration;

/**
 * How a feeder's buses stray from their levels, learnt from all of them together. A bus that is never read is taken to
 * be like the others in this.
 *
 * <p>A bus has four residuals, each an autoregression of order one, in shares of the power that it scales.
 */
final class Residuals {
    /** Scales the load, p and q together. */
    static final int LOAD = 0;

    static final int ACTIVE = 1;
    static final int REACTIVE = 2;

    /** Scales what the sun gives. */
    static final int SOLAR = 3;

    static final int KINDS = 4;

    private static final double[] START_SIGMA = {0.3, 0.1, 0.1, 0.3};
    private static final Duration START_MEMORY = Duration.ofMinutes(30);
    private static final Duration LONGEST_MEMORY = Duration.ofHours(6);

    /** Levels are forgotten over this time, divided by the residuals' variance: three weeks, where that is 0.1. */
    private static final Duration LEVEL_MEMORY = Duration.ofDays(2);

    /** By kind: the variance that each step adds. */
    final Scoring innovation;

    /** By kind: the share that fades in each step. */
    final Scoring fading;

    /** How far to believe that a bus repeats what it did at this time on earlier days. */
    final Scoring habit = new Scoring(new double[] {1}, 10, 500);

    /** The share of the levels that is forgotten in one step, per unit of the residuals' variance. */
    final double wander;

    private final double leastFading;

    Residuals(Duration step) {
        double start = Math.max(0.02, Math.min(0.5, fadingOver(step, START_MEMORY)));
        double[] added = new double[KINDS];
        for (int kind = 0; kind < KINDS; kind++) {
            added[kind] = START_SIGMA[kind] * START_SIGMA[kind] * start * (2 - start);
        }
        innovation = new Scoring(added, 3, 40);
        fading = new Scoring(new double[] {start, start, start, start}, 10, 200);
        leastFading = fadingOver(step, LONGEST_MEMORY);
        wander = (double) step.toSeconds() / LEVEL_MEMORY.toSeconds();
    }

    private static double fadingOver(Duration step, Duration memory) {
        return 1 - StrictMath.exp(-(double) step.toSeconds() / memory.toSeconds());
    }

    double persistence(int kind) {
        return 1 - fading.value[kind];
    }

    /** The variance at which a residual settles when nothing is read. */
    double settledVariance(int kind) {
        return innovation.value[kind] / (fading.value[kind] * (2 - fading.value[kind]));
    }

    /** Acts on the evidence that the buses have added in this step. */
    void update() {
        for (int kind = 0; kind < KINDS; kind++) {
            innovation.scale(kind, 1e-8, 4);
            fading.scale(kind, leastFading, 1);
        }
        habit.shift(0, 0, 2);
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putDoubles("innovation", innovation.toArray());
        checkpoint.putDoubles("fading", fading.toArray());
        checkpoint.putDoubles("habit", habit.toArray());
    }

    void restore(Checkpoint checkpoint) {
        innovation.restore(checkpoint.getDoubles("innovation"));
        fading.restore(checkpoint.getDoubles("fading"));
        habit.restore(checkpoint.getDoubles("habit"));
    }
}

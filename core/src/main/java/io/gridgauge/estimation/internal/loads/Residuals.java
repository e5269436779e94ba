package io.gridgauge.estimation.internal.loads;

import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Loads;
import io.gridgauge.readings.Checkpoint;
import java.time.Duration;

/**
 * How a feeder's customers stray from their levels, learnt from all of them together. A customer that is never read is taken to
 * be like the others in this.
 *
 * <p>A customer has four residuals, each an autoregression of order one, in shares of the power that it scales.
 */
final class Residuals {
    /** Scales the load, p and q together. */
    static final int LOAD = 0;

    static final int ACTIVE = 1;
    static final int REACTIVE = 2;

    /** Scales what the sun gives. */
    static final int SOLAR = 3;

    static final int KINDS = 4;

    private static final double[] START_SIGMA = {
        Loads.SCALING_SIGMA, Loads.SINGLE_SIGMA, Loads.SINGLE_SIGMA, Loads.SCALING_SIGMA
    };
    /** By kind: the variance that each step adds. */
    final FisherScoring innovation;

    /** By kind: the share that fades in each step. */
    final FisherScoring fading;

    /** How far to believe that a customer repeats what it did at this time on earlier days. */
    final FisherScoring habit = new FisherScoring(new double[] {1}, Tuning.Rates.HABIT);

    /** The share of the levels that is forgotten in one step, per unit of the residuals' variance. */
    final double wander;

    private final double leastFading;

    Residuals(Duration step) {
        double start = Math.max(0.02, Math.min(0.5, fadingOver(step, Loads.RESIDUAL_MEMORY)));
        double[] added = new double[KINDS];
        for (int kind = 0; kind < KINDS; kind++) {
            added[kind] = START_SIGMA[kind] * START_SIGMA[kind] * start * (2 - start);
        }
        innovation = new FisherScoring(added, Tuning.Rates.RESIDUAL_SIZE);
        fading = new FisherScoring(new double[] {start, start, start, start}, Tuning.Rates.RESIDUAL_MEMORY);
        leastFading = fadingOver(step, Loads.LONGEST_RESIDUAL_MEMORY);
        wander = (double) step.toSeconds() / Loads.LEVEL_MEMORY.toSeconds();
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

    /** Acts on the evidence that the customers have added in this step. */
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

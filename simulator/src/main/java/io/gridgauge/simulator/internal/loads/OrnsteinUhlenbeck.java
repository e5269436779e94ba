package io.gridgauge.simulator.internal.loads;

import java.time.Duration;
import java.util.random.RandomGenerator;

/**
 * A mean-reverting random walk (Ornstein-Uhlenbeck) around zero, sampled exactly, so that its spread and its memory do
 * not depend on the length of a step.
 */
final class OrnsteinUhlenbeck {
    private final RandomGenerator random;
    private final double sigma;
    private final double persistence;
    private final double shock;
    private double value;

    /** @param memory the time in which the autocorrelation falls to 1/e */
    OrnsteinUhlenbeck(double sigma, Duration memory, Duration step, RandomGenerator random) {
        this.random = random;
        this.sigma = sigma;
        this.persistence = Math.exp(-(double) step.toMillis() / (double) memory.toMillis());
        this.shock = sigma * Math.sqrt(1 - persistence * persistence);
        this.value = sigma * random.nextGaussian();
    }

    /** The voltage of the grid upstream: half a percent either way, over hours. */
    static OrnsteinUhlenbeck ofSourceVoltage(Duration step, RandomGenerator random) {
        return new OrnsteinUhlenbeck(0.005, Duration.ofHours(4), step, random);
    }

    double next() {
        value = persistence * value + shock * random.nextGaussian();
        return value;
    }

    /** The next value as a log-normal factor whose mean is one. */
    double nextFactor() {
        return Math.exp(next() - sigma * sigma / 2);
    }
}

package io.gridgauge.estimation.internal.loads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KalmanFilterBankTest {
    private static final double NOISE = 0.01 * 0.01;

    @ParameterizedTest
    @ValueSource(doubles = {0.0005, 0.002, 0.006})
    void forecastsARandomWalkAsWellAsAFilterThatIsToldItsSpeed(double speed) {
        KalmanFilterBank bank = new KalmanFilterBank(0, 0.025, 0.008, List.of(KalmanFilterBank.Motion.WANDERS));
        SplittableRandom random = new SplittableRandom(1);
        int steps = 20_000;
        double truth = 0, squaredError = 0, claimed = 0;

        for (int step = 0; step < steps; step++) {
            truth += speed * random.nextGaussian();
            bank.predictAroundAverage(1);
            squaredError += (bank.mean - truth) * (bank.mean - truth);
            claimed += bank.variance;
            double gain = bank.variance / (bank.variance + NOISE);
            double reading = truth + Math.sqrt(NOISE) * random.nextGaussian();
            bank.learn(gain * (reading - bank.mean), bank.variance, (1 - gain) * bank.variance);
        }

        // The steady state of the Riccati equation.
        double added = speed * speed;
        double best = (added + Math.sqrt(added * added + 4 * added * NOISE)) / 2;
        assertThat(squaredError / steps).isCloseTo(best, withinPercentage(20));
        assertThat(claimed / steps).isCloseTo(best, withinPercentage(20));
    }
}

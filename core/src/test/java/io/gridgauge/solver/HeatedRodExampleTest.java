package io.gridgauge.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

/** The example of docs/solver.md: a cooling rod whose temperature is read now and then, and whose heat flux never is. */
class HeatedRodExampleTest {
    private static final int TEMPERATURE = 0;
    private static final int FLUX = 1;
    private static final Shape SHAPE = new Shape(20, 2, 9);
    private static final double DIFFUSION = 0.25;
    private static final double WAVE = Math.PI / 8;

    @Test
    void theHeatEquationRecoversAFluxThatWasNeverRead() {
        Completion rod = observedRod();
        for (int t = 0; t < 20; t++) {
            for (int x = 0; x < 8; x++) {
                // Fourier's law: heat flows from x to x + 1 down the temperature difference.
                rod.penalise(new Residual(0)
                        .plus(1, t, FLUX, x)
                        .plus(1, t, TEMPERATURE, x + 1)
                        .plus(-1, t, TEMPERATURE, x));
                if (t > 0 && x > 0) {
                    // Conservation: a point warms by what flows in, less what flows out.
                    rod.penalise(new Residual(0)
                            .plus(1, t, TEMPERATURE, x)
                            .plus(-1, t - 1, TEMPERATURE, x)
                            .plus(-DIFFUSION, t - 1, FLUX, x - 1)
                            .plus(DIFFUSION, t - 1, FLUX, x));
                }
            }
        }

        assertThat(meanFluxError(rod.solve())).isLessThan(0.02);
    }

    @Test
    void withoutThePhysicsTheFluxIsLost() {
        assertThat(meanFluxError(observedRod().solve())).isGreaterThan(0.1);
    }

    private static Completion observedRod() {
        Completion rod = new Completion(SHAPE, 1.5).stopAt(1e-5, 500);
        Random random = new Random(1);
        for (int t = 0; t < 20; t++) {
            for (int x = 0; x < 9; x++) {
                if (random.nextDouble() < 0.4) {
                    rod.observe(t, TEMPERATURE, x, temperature(t, x) + 0.005 * random.nextGaussian());
                }
            }
        }
        return rod;
    }

    /** The continuous heat equation's solution for a half sine wave between cold ends. */
    private static double temperature(int t, int x) {
        return Math.exp(-DIFFUSION * WAVE * WAVE * t) * Math.sin(WAVE * x);
    }

    private static double meanFluxError(CompletedTensor result) {
        double sum = 0;
        for (int t = 0; t < 20; t++) {
            for (int x = 0; x < 8; x++) {
                sum += Math.abs(result.get(t, FLUX, x) - (temperature(t, x) - temperature(t, x + 1)));
            }
        }
        return sum / (20 * 8);
    }
}

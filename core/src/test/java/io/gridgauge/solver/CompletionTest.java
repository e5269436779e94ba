package io.gridgauge.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompletionTest {
    private static final Shape PAIR = new Shape(1, 1, 2);

    /** x is read as 1, and y should equal x. */
    private static Completion pair() {
        return new Completion(PAIR, 2)
                .observe(0, 0, 0, 1)
                .penalise(new Residual(0).plus(1, 0, 0, 0).plus(-1, 0, 0, 1));
    }

    @Test
    void kappaAndTheBoundMatchAHandCalculation() {
        // With alpha = 1/2, AᵀA = [[1, -1/2], [-1/2, 1/2]], whose smaller eigenvalue is (3 - √5)/4.
        ErrorBound bound = pair().errorBound(new double[] {0.9, 0.7});

        assertThat(bound.kappa()).isCloseTo(Math.sqrt((3 - Math.sqrt(5)) / 4), within(1e-12));
        assertThat(bound.noise()).isCloseTo(0.005, within(1e-12));
        assertThat(bound.mismatch()).isCloseTo(0.02, within(1e-12));
        assertThat(bound.distance()).isCloseTo(0.72361, within(1e-5));
    }

    @Test
    void theBoundSaysPlainlyWhenAnEntryIsHiddenFromBothDataAndPhysics() {
        ErrorBound tooFewRows = new Completion(PAIR, 2).observe(0, 0, 0, 1).errorBound(new double[2]);
        Residual equal = new Residual(0).plus(0.1, 0, 0, 0).plus(-0.3, 0, 0, 1);
        double dependentRows =
                new Completion(PAIR, 2).penalise(equal).penalise(equal).kappa();

        assertThat(tooFewRows.informative()).isFalse();
        assertThat(tooFewRows.distance()).isInfinite();
        assertThat(tooFewRows.toString()).startsWith("no bound: kappa is zero");
        assertThat(dependentRows).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void theErrorBoundHoldsWhereKappaIsPositive(int seed) {
        Random random = new Random(seed);
        Shape shape = new Shape(5, 2, 3);
        double[] a = random.doubles(5, -1, 1).toArray();
        double[] c = random.doubles(3, -1, 1).toArray();
        double[] truth = new double[shape.size()];
        Completion problem = new Completion(shape, 1.2).alpha(seed / 9.0).stopAt(1e-10, 5_000);
        for (int t = 0; t < 5; t++) {
            for (int m = 0; m < 3; m++) {
                truth[shape.index(t, 0, m)] = a[t] * c[m];
                truth[shape.index(t, 1, m)] = 0.5 * a[t] * c[m];
                int read = random.nextInt(2);
                problem.observe(t, read, m, truth[shape.index(t, read, m)] + 0.01 * random.nextGaussian());
                problem.penalise(new Residual(0).plus(0.52, t, 0, m).plus(-1, t, 1, m));
            }
        }
        double[] found = problem.solve().toArray();
        double error = Math.sqrt(IntStream.range(0, truth.length)
                .mapToDouble(i -> Math.pow(found[i] - truth[i], 2))
                .sum());

        ErrorBound bound = problem.errorBound(truth);
        assertThat(bound.informative()).isTrue();
        assertThat(error).isBetween(bound.distance() / 20, bound.distance());
    }

    @Test
    void alphaWeighsTheDataAgainstThePhysics() {
        // α(x − 1)² + (1 − α)x² is least at x = α.
        Completion problem =
                new Completion(new Shape(1, 1, 1), 2).observe(0, 0, 0, 1).penalise(new Residual(0).plus(1, 0, 0, 0));

        assertThat(problem.alpha(0.9).solve().get(0, 0, 0)).isCloseTo(0.9, within(1e-6));
    }

    @Test
    void aDynamicAlphaBecomesTheDatasShareOfTheError() {
        // One step from zero towards x = 1 ends at the minimum 1.5 of ½(x − 1)² + ½(x − 2)², cut off by the ball at
        // 0.5.
        CompletedTensor result = new Completion(new Shape(1, 1, 1), 0.5)
                .observe(0, 0, 0, 1)
                .penalise(new Residual(-2).plus(1, 0, 0, 0))
                .dynamicAlpha()
                .solve();

        assertThat(result.alpha()).isCloseTo(0.25 / (0.25 + 2.25), within(1e-12));
    }

    @Test
    void integerProgrammingCertifiesTheSameOptimumAsEnumeration() {
        Completion problem = randomlyObserved(new Shape(3, 2, 3)).stopAt(1e-4, 500);
        CompletedTensor enumerated = problem.solve();
        CompletedTensor programmed = problem.integerProgramming(10_000).solve();

        assertThat(enumerated.certified()).isTrue();
        assertThat(programmed.certified()).isTrue();
        assertThat(programmed.objective()).isCloseTo(enumerated.objective(), within(1e-4));
    }

    @Test
    void aLargeTensorGetsAnEstimatedGapAndALooserProvenOne() {
        CompletedTensor result =
                randomlyObserved(new Shape(30, 4, 30)).stopAt(0, 20).solve();

        assertThat(result.certified()).isFalse();
        assertThat(result.provenGap()).isFinite().isGreaterThan(result.gap());
    }

    @Test
    void badInputIsRefusedWithItsCause() {
        assertThatThrownBy(() -> pair().observe(0, 0, 2, 1)).hasMessageContaining("(0, 0, 2) lies outside a 1x1x2");
        assertThatThrownBy(() -> pair().observe(0, 0, 0, Double.NaN)).hasMessageContaining("must be finite");
        assertThatThrownBy(() -> pair().alpha(1.5)).hasMessageContaining("from 0 to 1");
        assertThatThrownBy(() -> new Completion(PAIR, 0)).hasMessageContaining("positive");
    }

    private static Completion randomlyObserved(Shape shape) {
        Random random = new Random(3);
        Completion problem = new Completion(shape, 1);
        for (int i = 0; i < shape.size(); i++) {
            problem.observe(
                    random.nextInt(shape.times()),
                    random.nextInt(shape.quantities()),
                    random.nextInt(shape.sites()),
                    random.nextGaussian());
        }
        return problem;
    }
}

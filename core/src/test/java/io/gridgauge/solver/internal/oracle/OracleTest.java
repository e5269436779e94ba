package io.gridgauge.solver.internal.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.Problems;
import io.gridgauge.solver.internal.atoms.Atom;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OracleTest {
    private static final int AMPLE = 100_000;

    /** A random direction with some entries zero, and its best score over all vertices. */
    record Case(int seed, Shape shape) {
        double[][] direction() {
            Random random = new Random(seed);
            double[][] direction = Problems.gaussian(shape.times(), shape.sliceSize(), random);
            for (double[] slice : direction) {
                slice[random.nextInt(slice.length)] *= random.nextInt(2);
            }
            return direction;
        }

        double bruteForce() {
            double[][] direction = direction();
            return Problems.vertices(shape).stream()
                    .mapToDouble(v -> Problems.dot(v, direction))
                    .max()
                    .orElseThrow();
        }

        /** An answer that knows nothing, so that a prover gets no help. */
        Separation ignorance() {
            Atom ones = Atom.ofSigns(
                    shape, new double[shape.times()], new double[shape.quantities()], new double[shape.sites()]);
            return new Separation(ones, ones.dot(direction()), Double.POSITIVE_INFINITY);
        }
    }

    static Stream<Case> cases() {
        Random random = new Random(1);
        return IntStream.range(0, 24)
                .mapToObj(seed ->
                        new Case(seed, new Shape(1 + random.nextInt(4), 1 + random.nextInt(3), 1 + random.nextInt(4))));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void enumerationAgreesWithBruteForce(Case c) {
        Separation answer = new Enumeration(c.shape).improve(c.direction(), 0, c.ignorance());

        assertThat(answer.vertex().dot(c.direction())).isCloseTo(c.bruteForce(), within(1e-12));
        assertThat(answer.bound()).isCloseTo(c.bruteForce(), within(1e-12));
        assertThat(answer.exact()).isTrue();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theMilpFindsTheBruteForceOptimumAndProvesThatNothingBeatsIt(Case c) {
        Milp milp = new Milp(c.shape, AMPLE);
        double best = c.bruteForce();

        Separation separating = milp.improve(c.direction(), best - 1e-4, c.ignorance());
        assertThat(separating.score()).isCloseTo(best, within(1e-3));
        assertThat(milp.improve(c.direction(), best, separating).bound()).isBetween(best - 1e-12, best + 1e-3);
    }

    @Test
    void aMilpThatRunsOutOfBudgetProvesNothingFalse() {
        for (int nodes = 1; nodes < 400; nodes += 1 + nodes / 4) {
            Case c = new Case(nodes, new Shape(4, 3, 4));
            double best = c.bruteForce();

            assertThat(new Milp(c.shape, nodes)
                            .improve(c.direction(), best - 0.01, c.ignorance())
                            .bound())
                    .as("after %d nodes", nodes)
                    .isGreaterThanOrEqualTo(best);
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theSpectralBoundIsNeverBelowTheOptimum(Case c) {
        assertThat(new SpectralBound().improve(c.direction(), 0, c.ignorance()).bound())
                .isGreaterThanOrEqualTo(c.bruteForce());
    }

    @Test
    void theSpectralBoundIsTightOnARankOneDirection() {
        double[][] direction = {{1, -2, 3}, {-2, 4, -6}};
        Separation ignorance = new Case(0, new Shape(2, 1, 3)).ignorance();

        assertThat(new SpectralBound().improve(direction, 0, ignorance).bound()).isCloseTo(18, within(1e-6));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void alternatingMaximisationReportsItsVertexsTrueScoreAndNoBound(Case c) {
        Separation answer = new AlternatingOracle(c.shape, 4, c.seed).search(c.direction(), 0);

        assertThat(answer.score()).isCloseTo(answer.vertex().dot(c.direction()), within(1e-12));
        assertThat(answer.score()).isBetween(0.7 * c.bruteForce(), c.bruteForce() + 1e-12);
        assertThat(answer.bound()).isInfinite();
    }

    @Test
    void theChainGoesNoFurtherThanTheSpectralBoundOnAFullSizeWindow() {
        assertThat(Milp.rows(new Shape(96, 5, 32))).isEqualTo(62_081);
        assertThat(Prover.chain(new Shape(96, 5, 32), 1 << 24, AMPLE)).isInstanceOf(SpectralBound.class);
        assertThat(Prover.chain(new Shape(96, 5, 13), 1 << 24, AMPLE)).isInstanceOf(Enumeration.class);
    }
}

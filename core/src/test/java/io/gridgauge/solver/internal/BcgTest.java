package io.gridgauge.solver.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.activeset.LocalDescent;
import io.gridgauge.solver.internal.objective.SliceLoss;
import io.gridgauge.solver.internal.objective.SliceTerm;
import io.gridgauge.solver.internal.objective.SmoothnessTerm;
import io.gridgauge.solver.internal.oracle.Enumeration;
import io.gridgauge.solver.internal.oracle.Milp;
import io.gridgauge.solver.internal.oracle.Prover;
import io.gridgauge.solver.internal.oracle.SpectralBound;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BcgTest {
    private static final double SMOOTHING = 0.3;
    private static final Budget THOROUGH = Budget.of(2_000, 2_000).untilGap(1e-8);

    /** Random losses around a point that lies outside the ball for the smaller radii, and inside for the largest. */
    record Case(int seed, Shape shape, double radius, LocalDescent descent) {
        List<SliceLoss> losses() {
            Random random = new Random(seed);
            return Arrays.stream(Problems.gaussian(shape.times(), shape.sliceSize(), random))
                    .map(centre -> Problems.lossAround(centre, random))
                    .toList();
        }

        Bcg solver(Prover prover) {
            SliceTerm fit = new SliceTerm(shape);
            Bcg solver =
                    new Bcg(shape, List.of(fit, new SmoothnessTerm(shape)), Problems.options(descent, 100), prover);
            solver.replaceNewest(fit, losses());
            solver.setTermWeights(1, SMOOTHING);
            solver.setRadius(radius);
            return solver;
        }

        double optimum() {
            List<SliceLoss> losses = losses();
            return AllVertices.minimum(shape, radius, x -> Problems.value(losses, SMOOTHING, x));
        }
    }

    static Stream<Case> cases() {
        List<Shape> shapes = List.of(new Shape(3, 2, 2), new Shape(2, 2, 3), new Shape(3, 1, 3), new Shape(2, 3, 3));
        double[] radii = {0.5, 1.5, 12};
        return IntStream.range(0, 24)
                .mapToObj(i -> new Case(
                        i, shapes.get(i % 4), radii[i % 3], i < 12 ? LocalDescent.SIMPLEX : LocalDescent.PAIRWISE));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void reachesAndCertifiesTheOptimumFoundOverAllVertices(Case c) {
        Bcg solver = c.solver(new Enumeration(c.shape));
        SolveResult outcome = solver.solve(THOROUGH);

        double optimum = c.optimum();
        assertThat(Problems.value(c.losses(), SMOOTHING, Problems.iterate(c.shape, solver)))
                .isCloseTo(optimum, within(1e-6));
        assertThat(outcome.certified()).isTrue();
        assertThat(outcome.gap()).isLessThanOrEqualTo(1.01e-8);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theLowerBoundOfAnUnfinishedSolveIsNeverAboveTheOptimum(Case c) {
        double optimum = c.optimum();
        for (Prover prover : List.of(new SpectralBound(), new Enumeration(c.shape), new Milp(c.shape, 1_000))) {
            Bcg solver = c.solver(prover);
            SolveResult outcome = solver.certify(solver.solve(Budget.of(1 + c.seed % 7, 5)), 0);

            assertThat(outcome.lowerBound()).isFinite().isLessThanOrEqualTo(optimum + 1e-9);
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void everyIterateStaysInTheBallAndImprovesOnTheLast(Case c) {
        Bcg solver = c.solver(Prover.NONE);
        List<SliceLoss> losses = c.losses();
        List<Double> values = new ArrayList<>(List.of(Double.MAX_VALUE));
        solver.solve(THOROUGH, () -> {
            double[] weights = IntStream.range(0, solver.atoms().size())
                    .mapToDouble(solver::weight)
                    .toArray();
            assertThat(Arrays.stream(weights).min().orElseThrow()).isPositive();
            assertThat(Arrays.stream(weights).sum()).isLessThanOrEqualTo(1 + 1e-12);
            double value = Problems.value(losses, SMOOTHING, Problems.iterate(c.shape, solver));
            assertThat(value).isLessThanOrEqualTo(values.get(values.size() - 1) + 1e-12);
            values.add(value);
        });

        assertThat(values).hasSizeGreaterThan(2);
    }

    @Test
    void aGapFromTheHeuristicAloneIsNotCertified() {
        SolveResult outcome = new Case(1, new Shape(3, 2, 2), 1.5, LocalDescent.SIMPLEX)
                .solver(Prover.NONE)
                .solve(THOROUGH);

        assertThat(outcome.gap()).isLessThanOrEqualTo(1e-8);
        assertThat(outcome.certified()).isFalse();
    }
}

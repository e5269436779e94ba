package io.gridgauge.solver.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.activeset.LocalDescent;
import io.gridgauge.solver.internal.objective.DiagonalLoss;
import io.gridgauge.solver.internal.objective.SliceTerm;
import io.gridgauge.solver.internal.objective.SmoothnessTerm;
import io.gridgauge.solver.internal.oracle.Prover;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class WarmStartTest {
    private static final double SMOOTHING = 0.5;
    private static final Budget STEP = Budget.of(2, 100);

    /** A solver that follows a stream of noisy waves. */
    private static final class Tracker {
        final Shape shape;
        final SliceTerm fit;
        final Bcg solver;

        Tracker(Shape shape, LocalDescent descent, int maxAtoms) {
            this.shape = shape;
            fit = new SliceTerm(shape);
            solver = new Bcg(
                    shape, List.of(fit, new SmoothnessTerm(shape)), Problems.options(descent, maxAtoms), Prover.NONE);
            solver.setTermWeights(1, SMOOTHING);
            solver.setRadius(1.7);
        }

        SolveResult follow(int from, int to) {
            SolveResult last = null;
            for (int step = from; step < to; step++) {
                solver.slide(Problems.wave(shape, step, new Random(31L * step)));
                last = solver.solve(STEP);
            }
            return last;
        }

        void assertCacheMatchesTheTensor() {
            double cached = solver.solve(Budget.of(0, 0)).objective();
            double plain = Problems.value(Problems.losses(shape, fit), SMOOTHING, Problems.iterate(shape, solver));
            assertThat(cached).isCloseTo(plain, within(1e-9));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWarmStepNeedsFarFewerOracleCallsThanAColdSolveToTheSameObjective(LocalDescent descent) {
        Shape shape = new Shape(48, 2, 16);
        Tracker warm = new Tracker(shape, descent, 64);
        SolveResult step = warm.follow(0, 120);

        Tracker cold = new Tracker(shape, descent, 64);
        cold.solver.replaceNewest(cold.fit, Problems.losses(shape, warm.fit));
        SolveResult solve = cold.solver.solve(Budget.of(500, 100).untilObjective(step.objective()));

        assertThat(solve.oracleCalls()).isGreaterThan(10 * step.oracleCalls());
    }

    @ParameterizedTest
    @CsvSource({"1,2,3", "5,1,1", "64,2,32", "65,3,23", "130,2,5"})
    void theCacheFollowsSlidesAndReplacementsAtAnySize(int times, int quantities, int sites) {
        Tracker tracker = new Tracker(new Shape(times, quantities, sites), LocalDescent.PAIRWISE, 20);
        tracker.follow(0, times + 20);
        tracker.assertCacheMatchesTheTensor();

        tracker.solver.replace(tracker.fit, times / 2, Problems.wave(tracker.shape, 3, new Random(1)));
        tracker.assertCacheMatchesTheTensor();
    }

    @Test
    void fiftyThousandSlidesLeaveTheCacheAccurateAndTheAtomsCapped() {
        Tracker tracker = new Tracker(new Shape(6, 2, 2), LocalDescent.PAIRWISE, 6);
        SolveResult last = tracker.follow(0, 50_000);

        tracker.assertCacheMatchesTheTensor();
        assertThat(last.atoms()).isBetween(1, 6);
        assertThat(IntStream.range(0, last.atoms())
                        .mapToDouble(tracker.solver::weight)
                        .sum())
                .isLessThan(1 + 1e-9);
    }

    @Test
    void anEnormousSliceLeavesNoTraceOnceItHasLeftTheWindow() {
        Tracker tracker = new Tracker(new Shape(8, 2, 2), LocalDescent.PAIRWISE, 12);
        tracker.follow(0, 10);
        float[] huge = {0x1p50f, 0x3p50f, 0x2p50f, 0x7p47f};
        tracker.solver.slide(new DiagonalLoss(huge, huge));
        tracker.follow(11, 19);

        tracker.assertCacheMatchesTheTensor();
    }

    @ParameterizedTest
    @EnumSource
    void aRestoredSolverContinuesBitForBit(LocalDescent descent) {
        Shape shape = new Shape(20, 2, 7);
        Tracker original = new Tracker(shape, descent, 24);
        original.follow(0, 37);
        Tracker restored = new Tracker(shape, descent, 24);
        restored.solver.replaceNewest(restored.fit, Problems.losses(shape, original.fit));
        restored.solver.restore(original.solver.save());

        assertThat(restored.follow(37, 80)).isEqualTo(original.follow(37, 80));
        assertThat(Problems.iterate(shape, restored.solver)).isDeepEqualTo(Problems.iterate(shape, original.solver));
    }

    /** The solvers share the thread's scratch, which the larger one leaves too wide and full of its own numbers. */
    @Test
    void anotherSolverOnTheThreadChangesNoBit() throws Exception {
        Shape shape = new Shape(20, 2, 7);
        FutureTask<SolveResult> alone =
                new FutureTask<>(() -> new Tracker(shape, LocalDescent.PAIRWISE, 24).follow(0, 40));
        new Thread(alone).start();
        Tracker small = new Tracker(shape, LocalDescent.PAIRWISE, 24);
        Tracker large = new Tracker(new Shape(70, 3, 30), LocalDescent.SIMPLEX, 30);

        for (int step = 0; step < 39; step++) {
            small.follow(step, step + 1);
            large.follow(step, step + 1);
        }

        assertThat(small.follow(39, 40)).isEqualTo(alone.get());
    }

    @Test
    void productsThroughTheFactorsMatchThoseWithTheTensor() {
        Tracker tracker = new Tracker(new Shape(70, 2, 3), LocalDescent.PAIRWISE, 12);
        tracker.follow(0, 90);
        double[][] x = Problems.iterate(tracker.shape, tracker.solver);
        double[] pattern = new Random(1).doubles(6).toArray();
        double[] course = new double[70];

        tracker.solver.multiply(pattern, course);
        assertThat(course)
                .containsExactly(
                        Arrays.stream(x)
                                .mapToDouble(row -> Problems.dot(row, pattern))
                                .toArray(),
                        within(1e-12));

        tracker.solver.multiplyTransposed(course, pattern);
        assertThat(pattern[4])
                .isCloseTo(
                        IntStream.range(0, 70)
                                .mapToDouble(t -> course[t] * x[t][4])
                                .sum(),
                        within(1e-10));
    }

    @Test
    void aLargerRadiusLeavesTheIterateWhereItWas() {
        Tracker tracker = new Tracker(new Shape(8, 2, 3), LocalDescent.PAIRWISE, 12);
        double before = tracker.follow(0, 10).objective();
        tracker.solver.setRadius(5);

        assertThat(tracker.solver.solve(Budget.of(0, 0)).objective()).isCloseTo(before, within(1e-9));
    }
}

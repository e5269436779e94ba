package io.gridgauge.solver.internal.objective;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.Problems;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TermTest {
    @Test
    void theGradientOfEveryKindOfTermMatchesFiniteDifferences() {
        Shape shape = new Shape(4, 2, 3);
        Random random = new Random(5);
        List<SliceLoss> dense = IntStream.range(0, 4)
                .mapToObj(t -> Problems.wave(shape, t, random))
                .toList();
        SliceTerm fit = new SliceTerm(shape);
        fit.replaceNewest(List.of(), dense, SolverScratch.of(shape));
        assertGradient(shape, fit, x -> Problems.value(dense, 0, x), random);
        assertGradient(
                shape,
                new SmoothnessTerm(shape),
                x -> Problems.value(dense, 1, x) - Problems.value(dense, 0, x),
                random);

        SliceTerm observed = new SliceTerm(shape);
        observed.replace(
                List.of(),
                2,
                new Observations(new double[] {Double.NaN, 3, Double.NaN, Double.NaN, -1, Double.NaN}),
                SolverScratch.of(shape));
        assertGradient(shape, observed, x -> (Math.pow(x[2][1] - 3, 2) + Math.pow(x[2][4] + 1, 2)) / 2, random);

        Term equation = new Equations(shape, List.of(new SparseRow(new int[] {1, 20}, new double[] {2, -3}, 5)));
        assertGradient(shape, equation, x -> Math.pow(2 * x[0][1] - 3 * x[3][2] + 5, 2) / 2, random);
    }

    private static void assertGradient(Shape shape, Term term, ToDoubleFunction<double[][]> value, Random random) {
        double[][] x = Problems.gaussian(shape.times(), shape.sliceSize(), random);
        SolverScratch scratch = SolverScratch.of(shape);
        scratch.products().clearTensor();
        term.addDescent(x, 1, scratch);
        double[][] gradient = Problems.centralDifferences(value, x);
        for (int t = 0; t < x.length; t++) {
            assertThat(Arrays.stream(scratch.products().tensor()[t], 0, shape.sliceSize())
                            .map(d -> -d)
                            .toArray())
                    .containsExactly(gradient[t], within(1e-9));
        }
    }
}

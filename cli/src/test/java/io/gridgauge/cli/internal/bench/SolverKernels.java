package io.gridgauge.cli.internal.bench;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.Bcg;
import io.gridgauge.solver.internal.Budget;
import io.gridgauge.solver.internal.Options;
import io.gridgauge.solver.internal.SolveResult;
import io.gridgauge.solver.internal.activeset.LocalDescent;
import io.gridgauge.solver.internal.objective.DiagonalLoss;
import io.gridgauge.solver.internal.objective.SliceLoss;
import io.gridgauge.solver.internal.objective.SliceTerm;
import io.gridgauge.solver.internal.objective.SmoothnessTerm;
import io.gridgauge.solver.internal.oracle.Prover;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** JMH benchmarks of the warm solver on a 96 × 2 × M window of noisy daily waves, 30% of them observed. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class SolverKernels {
    private static final int WINDOW = 96;
    private static final int ATOMS = 24;
    private static final Budget STEP = Budget.of(1, 30);

    @Param({"32", "1000"})
    public int sites;

    private List<SliceLoss> losses;
    private Bcg solver;
    private double[] slice;
    private int time;

    @Setup
    public void fillTheWindow() {
        Shape shape = new Shape(WINDOW, 2, sites);
        SplittableRandom random = new SplittableRandom(1);
        losses = IntStream.range(0, 3 * WINDOW)
                .mapToObj(t -> loss(shape, t, random))
                .toList();
        solver = new Bcg(
                shape,
                List.of(new SliceTerm(shape), new SmoothnessTerm(shape)),
                new Options(LocalDescent.PAIRWISE, 0.25, ATOMS, 1, 0),
                Prover.NONE);
        slice = new double[shape.sliceSize()];
        for (int t = 0; t < 2 * WINDOW; t++) {
            warmStep();
        }
    }

    /** A slide, the Gram update that goes with it, one oracle call and the local steps. */
    @Benchmark
    public SolveResult warmStep() {
        solver.slide(nextLoss());
        return solver.solve(STEP);
    }

    /** The slide and its Gram update alone. */
    @Benchmark
    public void slide() {
        solver.slide(nextLoss());
    }

    /** One slice of the iterate from its factored atoms. */
    @Benchmark
    public double[] readSlice() {
        solver.slice(WINDOW - 1, slice);
        return slice;
    }

    private SliceLoss nextLoss() {
        time = (time + 1) % losses.size();
        return losses.get(time);
    }

    private static SliceLoss loss(Shape shape, int time, SplittableRandom random) {
        float[] weight = new float[shape.sliceSize()];
        float[] pull = new float[shape.sliceSize()];
        for (int i = 0; i < weight.length; i++) {
            weight[i] = random.nextDouble() < 0.3 ? 1 : 0;
            pull[i] = weight[i] * (float) random.nextGaussian(0.5 * Math.sin(2 * Math.PI * time / WINDOW + i % 3), 0.2);
        }
        return new DiagonalLoss(weight, pull);
    }
}

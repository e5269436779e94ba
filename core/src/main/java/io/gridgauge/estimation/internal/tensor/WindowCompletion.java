package io.gridgauge.estimation.internal.tensor;

import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.Bcg;
import io.gridgauge.solver.internal.Budget;
import io.gridgauge.solver.internal.Options;
import io.gridgauge.solver.internal.SolveResult;
import io.gridgauge.solver.internal.SolverState;
import io.gridgauge.solver.internal.activeset.LocalDescent;
import io.gridgauge.solver.internal.objective.DiagonalLoss;
import io.gridgauge.solver.internal.objective.SliceTerm;
import io.gridgauge.solver.internal.objective.SmoothnessTerm;
import io.gridgauge.solver.internal.oracle.Prover;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A rolling window of weighted slices, completed over the gauge ball by BCG from the last step's active set. */
final class WindowCompletion {
    final Shape shape;
    final Bcg solver;

    private final SliceTerm fit;
    private int filled;

    /** A slice's loss is ½ Σ weight · (x − value)², which is kept as the weights and as weight · value. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Entries(float[] weight, float[] pull) {
        Entries(int size) {
            this(new float[size], new float[size]);
        }

        void set(int entry, double entryWeight, double entryPull) {
            weight[entry] = (float) entryWeight;
            pull[entry] = (float) entryPull;
        }

        DiagonalLoss loss() {
            return new DiagonalLoss(weight, pull);
        }
    }

    /** @param smoothing the weight of the penalty on a change from one slice to the next */
    WindowCompletion(Shape shape, double radius, double smoothing) {
        this.shape = shape;
        fit = new SliceTerm(shape);
        Options options = new Options(LocalDescent.PAIRWISE, 0.25, Tuning.Tensor.MOST_ATOMS, 1, 0);
        solver = new Bcg(shape, List.of(fit, new SmoothnessTerm(shape)), options, Prover.NONE);
        solver.setTermWeights(1, smoothing);
        solver.setRadius(radius);
    }

    /** How many of the window's slices have come so far. */
    int filled() {
        return filled;
    }

    /** Slides the window and its active set on to a new slice, and improves the completion within the budget. */
    SolveResult advance(Entries newest, Budget budget) {
        filled = Math.min(filled + 1, shape.times());
        solver.slide(newest.loss());
        return solver.solve(budget);
    }

    /** The slice so many steps before the newest. */
    DiagonalLoss slice(int age) {
        return (DiagonalLoss) fit.loss(shape.times() - 1 - age);
    }

    Entries copyOf(int age) {
        Entries copy = new Entries(shape.sliceSize());
        for (int entry = 0; entry < shape.sliceSize(); entry++) {
            copy.set(entry, slice(age).weight(entry), slice(age).pull(entry));
        }
        return copy;
    }

    void revise(int age, Entries revised) {
        solver.replace(fit, shape.times() - 1 - age, revised.loss());
    }

    void save(Checkpoint checkpoint) {
        int size = shape.sliceSize();
        double[] weights = new double[filled * size], pulls = new double[filled * size];
        Arrays.setAll(weights, i -> slice(filled - 1 - i / size).weight(i % size));
        Arrays.setAll(pulls, i -> slice(filled - 1 - i / size).pull(i % size));
        checkpoint.putDoubles("weights", weights);
        checkpoint.putDoubles("pulls", pulls);
        SolverState state = solver.save();
        checkpoint.putLongs("atoms", state.bits());
        checkpoint.putDoubles("solver", state.numbers());
    }

    void restore(Checkpoint checkpoint) {
        double[] weights = checkpoint.getDoubles("weights"), pulls = checkpoint.getDoubles("pulls");
        int size = shape.sliceSize();
        filled = weights.length / size;
        List<Entries> slices =
                Stream.generate(() -> new Entries(size)).limit(filled).toList();
        for (int i = 0; i < weights.length; i++) {
            slices.get(i / size).set(i % size, weights[i], pulls[i]);
        }
        solver.replaceNewest(fit, slices.stream().map(Entries::loss).toList());
        solver.restore(new SolverState(checkpoint.getLongs("atoms"), checkpoint.getDoubles("solver")));
    }
}

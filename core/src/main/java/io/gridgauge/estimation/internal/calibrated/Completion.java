package io.gridgauge.estimation.internal.calibrated;

import io.gridgauge.readings.Checkpoint;
import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.Bcg;
import io.gridgauge.solver.internal.Budget;
import io.gridgauge.solver.internal.Options;
import io.gridgauge.solver.internal.SolveResult;
import io.gridgauge.solver.internal.SolverState;
import io.gridgauge.solver.internal.activeset.LocalDescent;
import io.gridgauge.solver.internal.objective.DiagonalLoss;
import io.gridgauge.solver.internal.objective.SliceLoss;
import io.gridgauge.solver.internal.objective.SliceTerm;
import io.gridgauge.solver.internal.objective.SmoothnessTerm;
import io.gridgauge.solver.internal.oracle.Prover;
import java.util.ArrayList;
import java.util.List;

/**
 * The window's p and q slices, less each bus's levels and in units of its spread, completed over the gauge ball. The
 * voltage slices follow from these by the power flow, so they are not stored: what they say arrives in each entry's
 * value and weight.
 */
final class Completion {
    private static final int MAX_ATOMS = 48;

    /** In spreads. A ball this small holds what many buses share, and has no room for one bus's own noise. */
    private static final double RADIUS = 0.7;

    private static final double SMOOTHING = 2;
    private static final Budget STEP_BUDGET = Budget.of(1, 30);

    /** A slice's loss is ½ Σ weight · (x − value)², which is kept as the weights and as weight · value. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Evidence(double[] weight, double[] pull) {
        Evidence(int size) {
            this(new double[size], new double[size]);
        }

        Evidence copy() {
            return new Evidence(weight.clone(), pull.clone());
        }

        /** Rounds to single precision, which is ample here and halves the saved state once that is compressed. */
        void set(int entry, double entryWeight, double entryPull) {
            weight[entry] = (float) entryWeight;
            pull[entry] = (float) entryPull;
        }

        SliceLoss loss() {
            double constant = 0;
            for (int i = 0; i < pull.length; i++) {
                constant += weight[i] > 0 ? pull[i] * pull[i] / weight[i] / 2 : 0;
            }
            return new DiagonalLoss(weight, pull, constant);
        }
    }

    final Shape shape;
    final Bcg solver;

    private final SliceTerm fit;
    private final List<Evidence> slices = new ArrayList<>();

    Completion(int window, int buses) {
        shape = new Shape(window, 2, buses);
        fit = new SliceTerm(shape);
        Options options = new Options(LocalDescent.PAIRWISE, 0.25, MAX_ATOMS, 1, 0);
        solver = new Bcg(shape, List.of(fit, new SmoothnessTerm(shape)), options, Prover.NONE);
        solver.setTermWeights(1, SMOOTHING);
        solver.setRadius(RADIUS);
    }

    /** How many of the window's slices have come so far. */
    int filled() {
        return slices.size();
    }

    /** Slides the window and its active set on to a new slice, and improves the completion within a step's budget. */
    SolveResult advance(Evidence newest) {
        if (slices.size() == shape.times()) {
            slices.remove(0);
        }
        slices.add(newest);
        solver.slide(newest.loss());
        return solver.solve(STEP_BUDGET);
    }

    /** The slice so many steps before the newest. */
    Evidence slice(int age) {
        return slices.get(slices.size() - 1 - age);
    }

    void revise(int age, Evidence revised) {
        slices.set(slices.size() - 1 - age, revised);
        solver.replace(fit, shape.times() - 1 - age, revised.loss());
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putDoubles(
                "weights", Packing.join(slices.stream().map(Evidence::weight).toArray(double[][]::new)));
        checkpoint.putDoubles(
                "pulls", Packing.join(slices.stream().map(Evidence::pull).toArray(double[][]::new)));
        SolverState state = solver.save();
        checkpoint.putLongs("atoms", state.bits());
        checkpoint.putDoubles("solver", state.numbers());
    }

    void restore(Checkpoint checkpoint) {
        double[] weights = checkpoint.getDoubles("weights");
        for (int i = 0; i < weights.length / shape.sliceSize(); i++) {
            slices.add(new Evidence(shape.sliceSize()));
        }
        Packing.split(weights, slices.stream().map(Evidence::weight).toArray(double[][]::new));
        Packing.split(
                checkpoint.getDoubles("pulls"),
                slices.stream().map(Evidence::pull).toArray(double[][]::new));
        solver.replaceNewest(fit, slices.stream().map(Evidence::loss).toList());
        solver.restore(new SolverState(checkpoint.getLongs("atoms"), checkpoint.getDoubles("solver")));
    }
}

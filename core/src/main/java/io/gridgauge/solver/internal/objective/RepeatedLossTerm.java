package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignProducts;
import io.gridgauge.solver.internal.atoms.Signs;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * A {@link SliceTerm} for slices that mostly share one loss object, as they do when the loss is a law of physics. Over
 * a run of such slices a Gram entry factors into a count of time signs and uₖᵀHuₗ. That second factor is cached for the
 * newest slice's loss, so a slide does not touch the patterns at all.
 */
public final class RepeatedLossTerm extends SliceTerm {
    /** With more runs than this, going slice by slice is quicker. */
    private static final int MAX_RUNS = 4;

    private final Gram newest = new Gram();
    private SliceLoss newestLoss;

    public RepeatedLossTerm(Shape shape) {
        super(shape);
        newestLoss = losses[losses.length - 1];
    }

    @Override
    public Term copy(Shape shape) {
        RepeatedLossTerm copy = new RepeatedLossTerm(shape);
        copy.newestLoss = newestLoss;
        return copyLossesTo(copy);
    }

    @Override
    List<Gram> saved(List<Atom> atoms, SolverScratch scratch) {
        return List.of(cache, newest);
    }

    @Override
    void removed(int k) {
        super.removed(k);
        newest.remove(k);
    }

    @Override
    void rebuild(List<Atom> atoms, SolverScratch scratch) {
        newestLoss = losses[losses.length - 1];
        super.rebuild(atoms, scratch);
    }

    @Override
    double computeRow(List<Atom> atoms, int k, SolverScratch scratch, double[] row) {
        double[] newestRow = scratch.spareRow(atoms.size());
        newest.resize(atoms.size());
        newest.set(k, newestRow, patternRow(newestLoss, atoms, k, scratch, newestRow));
        if (runs() > MAX_RUNS) {
            return super.computeRow(atoms, k, scratch, row);
        }
        Arrays.fill(row, 0, atoms.size(), 0);
        double pull = 0;
        for (int start = 0; start < losses.length; start = endOfRun(start)) {
            double[] patternRow = newestRow;
            if (!losses[start].equals(newestLoss)) {
                patternRow = new double[atoms.size()];
                patternRow(losses[start], atoms, k, scratch, patternRow);
            }
            pull += addRun(start, atoms, k, patternRow, row) * pullOn(losses[start], atoms, k, scratch);
        }
        return pull;
    }

    /** Adds the run's part of row k, and returns the sum of atom k's time signs in it. */
    private double addRun(int start, List<Atom> atoms, int k, double[] patternRow, double[] row) {
        Atom atom = atoms.get(k);
        int end = endOfRun(start);
        long[] run = new long[atom.timeBits().length];
        double signs = 0;
        for (int t = start; t < end; t++) {
            Signs.flip(run, t);
            signs += atom.timeSign(t);
        }
        for (int l = 0; l < atoms.size(); l++) {
            row[l] += Signs.dot(atom.timeBits(), atoms.get(l).timeBits(), run, end - start) * patternRow[l];
        }
        return signs;
    }

    /** Sets out[l] = uₖᵀHuₗ, and returns gᵀuₖ. */
    private static double patternRow(SliceLoss loss, List<Atom> atoms, int k, SolverScratch scratch, double[] out) {
        SignProducts products = scratch.products();
        double pull = loss.curvatureAndPull(products.pattern(atoms, k), scratch.slice(), scratch);
        for (int l = 0; l < atoms.size(); l++) {
            out[l] = Vectors.dot(
                    scratch.slice(), products.pattern(atoms, l), scratch.shape().sliceSize());
        }
        return pull;
    }

    @Override
    Gram onPatterns(List<Atom> atoms, SliceLoss loss, Gram room, SolverScratch scratch) {
        if (loss.equals(newestLoss)) {
            return newest;
        }
        if (!loss.equals(losses[losses.length - 1])) {
            return super.onPatterns(atoms, loss, room, scratch);
        }
        newestLoss = loss;
        return super.onPatterns(atoms, loss, newest, scratch);
    }

    private int runs() {
        int runs = 0;
        for (int start = 0; start < losses.length; start = endOfRun(start)) {
            runs++;
        }
        return runs;
    }

    private int endOfRun(int start) {
        int end = start + 1;
        while (end < losses.length && losses[end].equals(losses[start])) {
            end++;
        }
        return end;
    }
}

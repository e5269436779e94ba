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
    public List<Gram> caches() {
        return List.of(gram, newest);
    }

    @Override
    public void rebuild(List<Atom> atoms, SignProducts workspace) {
        newestLoss = losses[losses.length - 1];
        super.rebuild(atoms, workspace);
    }

    @Override
    void fillRow(List<Atom> atoms, int k, SignProducts workspace) {
        newest.resize(atoms.size());
        patternRow(newestLoss, atoms, k, workspace, newest.rows[k]);
        newest.pull[k] = Vectors.dot(newestLoss.pull(), atoms.get(k).pattern());
        newest.mirror(k);
        if (runs() > MAX_RUNS) {
            super.fillRow(atoms, k, workspace);
            return;
        }
        Arrays.fill(gram.rows[k], 0);
        gram.pull[k] = 0;
        for (int start = 0; start < losses.length; start = endOfRun(start)) {
            addRun(start, endOfRun(start), atoms, k, workspace);
        }
    }

    private void addRun(int start, int end, List<Atom> atoms, int k, SignProducts workspace) {
        Atom atom = atoms.get(k);
        double[] patternRow = newest.rows[k];
        if (!losses[start].equals(newestLoss)) {
            patternRow = new double[atoms.size()];
            patternRow(losses[start], atoms, k, workspace, patternRow);
        }
        long[] run = new long[atom.timeBits.length];
        double signs = 0;
        for (int t = start; t < end; t++) {
            Signs.flip(run, t);
            signs += atom.timeSign(t);
        }
        double[] row = gram.rows[k];
        for (int l = 0; l < atoms.size(); l++) {
            row[l] += Signs.dot(atom.timeBits, atoms.get(l).timeBits, run, end - start) * patternRow[l];
        }
        gram.pull[k] += signs * Vectors.dot(losses[start].pull(), atom.pattern());
    }

    private static void patternRow(SliceLoss loss, List<Atom> atoms, int k, SignProducts workspace, double[] out) {
        loss.curvature(atoms.get(k).pattern(), workspace.slice);
        for (int l = 0; l < atoms.size(); l++) {
            out[l] = Vectors.dot(workspace.slice, atoms.get(l).pattern());
        }
    }

    @Override
    Gram onPatterns(List<Atom> atoms, SliceLoss loss) {
        if (loss.equals(newestLoss)) {
            return newest;
        }
        if (!loss.equals(losses[losses.length - 1])) {
            return super.onPatterns(atoms, loss);
        }
        newestLoss = loss;
        return project(atoms, loss, newest);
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

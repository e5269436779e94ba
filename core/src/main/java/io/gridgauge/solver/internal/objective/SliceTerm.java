package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignProducts;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** The sum of one {@link SliceLoss} for each time slice. All start as {@link SliceLoss#none}. */
public class SliceTerm extends SlidingTerm {
    /** Taking out a slice that outweighs the rest by this much leaves too few good digits in the cache. */
    private static final double MAX_CANCELLATION = 1e4;

    public final SliceLoss[] losses;
    private final Gram scratch = new Gram();
    private Gram incoming = scratch;
    private double removedTrace;

    public SliceTerm(Shape shape) {
        losses = new SliceLoss[shape.times()];
        Arrays.fill(losses, SliceLoss.none(shape.sliceSize()));
    }

    /** The loss of the given slice; 0 is the oldest. */
    public SliceLoss loss(int time) {
        return losses[time];
    }

    @Override
    public Term copy(Shape shape) {
        return copyLossesTo(new SliceTerm(shape));
    }

    final Term copyLossesTo(SliceTerm other) {
        System.arraycopy(losses, 0, other.losses, 0, losses.length);
        return other;
    }

    @Override
    public double constant() {
        double sum = 0;
        for (SliceLoss loss : losses) {
            sum += loss.constant();
        }
        return sum;
    }

    @Override
    public void addDescent(double[][] x, double weight, SignProducts workspace) {
        double[] bent = workspace.slice;
        for (int t = 0; t < losses.length; t++) {
            losses[t].curvature(x[t], bent);
            double[] pull = losses[t].pull();
            double[] out = workspace.tensor[t];
            for (int i = 0; i < out.length; i++) {
                out[i] += weight * (pull[i] - bent[i]);
            }
        }
    }

    @Override
    void fillRow(List<Atom> atoms, int k, SignProducts workspace) {
        Atom atom = atoms.get(k);
        double pull = 0;
        for (int t = 0; t < losses.length; t++) {
            losses[t].curvature(atom.pattern(), workspace.tensor[t]);
            pull += atom.timeSign(t) * Vectors.dot(losses[t].pull(), atom.pattern());
        }
        workspace.contract(atom.course, atoms, gram.rows[k]);
        gram.pull[k] = pull;
    }

    @Override
    public void advance(List<Atom> atoms, Iterator<SliceLoss> newLosses) {
        takeOut(atoms, 0);
        System.arraycopy(losses, 1, losses, 0, losses.length - 1);
        losses[losses.length - 1] = newLosses.next();
        incoming = onPatterns(atoms, losses[losses.length - 1]);
    }

    @Override
    public void addNewSliceCost(List<Atom> atoms, double[] previous, double weight, Gram cost) {
        cost.add(weight, weight, incoming);
    }

    @Override
    public void settle(List<Atom> atoms, SignProducts workspace) {
        putIn(atoms, losses.length - 1, workspace);
    }

    public void replace(List<Atom> atoms, int time, SliceLoss loss, SignProducts workspace) {
        takeOut(atoms, time);
        losses[time] = loss;
        incoming = onPatterns(atoms, loss);
        putIn(atoms, time, workspace);
    }

    /** The loss as a quadratic in the coefficients of the atoms' patterns, valid until the next call. */
    Gram onPatterns(List<Atom> atoms, SliceLoss loss) {
        return project(atoms, loss, scratch);
    }

    static Gram project(List<Atom> atoms, SliceLoss loss, Gram out) {
        out.resize(atoms.size());
        loss.patternGram(atoms, out.rows);
        for (int k = 0; k < atoms.size(); k++) {
            out.pull[k] = Vectors.dot(loss.pull(), atoms.get(k).pattern());
            for (int l = 0; l < k; l++) {
                out.rows[l][k] = out.rows[k][l];
            }
        }
        return out;
    }

    private void takeOut(List<Atom> atoms, int time) {
        Gram leaving = onPatterns(atoms, losses[time]);
        removedTrace = leaving.trace();
        gram.addSlice(-1, signsAt(atoms, time), leaving);
    }

    private void putIn(List<Atom> atoms, int time, SignProducts workspace) {
        gram.addSlice(1, signsAt(atoms, time), incoming);
        if (!(removedTrace <= MAX_CANCELLATION * gram.trace())) {
            rebuild(atoms, workspace);
        }
    }

    private static double[] signsAt(List<Atom> atoms, int time) {
        double[] signs = new double[atoms.size()];
        for (int k = 0; k < signs.length; k++) {
            signs[k] = atoms.get(k).timeSign(time);
        }
        return signs;
    }
}

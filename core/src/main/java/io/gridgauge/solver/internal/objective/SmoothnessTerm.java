package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignProducts;
import io.gridgauge.solver.internal.atoms.Signs;
import java.util.Iterator;
import java.util.List;

/** ½ Σ ‖xₜ − xₜ₋₁‖² over consecutive slices. Its Gram entries are products of bit counts, and so exact. */
public final class SmoothnessTerm extends SlidingTerm {
    private final Shape shape;

    /** The slices that have a successor. */
    private final long[] inner;

    public SmoothnessTerm(Shape shape) {
        this.shape = shape;
        inner = new long[Signs.words(shape.times())];
        for (int t = 0; t < shape.times() - 1; t++) {
            Signs.flip(inner, t);
        }
    }

    @Override
    public Term copy(Shape same) {
        return new SmoothnessTerm(same);
    }

    @Override
    public double constant() {
        return 0;
    }

    @Override
    public void addDescent(double[][] x, double weight, SignProducts workspace) {
        for (int t = 0; t < shape.times(); t++) {
            double[] before = x[Math.max(t - 1, 0)];
            double[] now = x[t];
            double[] after = x[Math.min(t + 1, shape.times() - 1)];
            double[] out = workspace.tensor[t];
            for (int i = 0; i < out.length; i++) {
                out[i] += weight * ((before[i] - now[i]) + (after[i] - now[i]));
            }
        }
    }

    @Override
    void fillRow(List<Atom> atoms, int k, SignProducts workspace) {
        Atom atom = atoms.get(k);
        double[] row = gram.rows[k];
        for (int l = 0; l < atoms.size(); l++) {
            row[l] = 4.0 * sharedJumps(atom.timeBits, atoms.get(l).timeBits) * patternDot(atom, atoms.get(l));
        }
        gram.pull[k] = 0;
    }

    /** The steps at which both sign vectors jump: +1 for each where they jump the same way, −1 for each other. */
    private int sharedJumps(long[] a, long[] b) {
        int sum = 0;
        for (int w = 0; w < inner.length; w++) {
            long both = (a[w] ^ Signs.next(a, w)) & (b[w] ^ Signs.next(b, w)) & inner[w];
            sum += Long.bitCount(both) - 2 * Long.bitCount(both & (a[w] ^ b[w]));
        }
        return sum;
    }

    private int patternDot(Atom a, Atom b) {
        return Signs.dot(a.patternBits, b.patternBits, shape.sliceSize());
    }

    @Override
    public void advance(List<Atom> atoms, Iterator<SliceLoss> newLosses) {
        // There is no loss to take, and settling recounts the bits.
    }

    @Override
    public void addNewSliceCost(List<Atom> atoms, double[] previous, double weight, Gram cost) {
        if (shape.times() == 1) {
            return;
        }
        for (int k = 0; k < atoms.size(); k++) {
            for (int l = 0; l < atoms.size(); l++) {
                double entry = weight * patternDot(atoms.get(k), atoms.get(l));
                cost.rows[k][l] += entry;
                cost.pull[k] += entry * previous[l];
            }
        }
    }

    @Override
    public void settle(List<Atom> atoms, SignProducts workspace) {
        rebuild(atoms, workspace);
    }
}

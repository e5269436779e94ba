package io.gridgauge.solver.internal.activeset;

import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.Vectors;
import io.gridgauge.solver.internal.objective.Gram;
import io.gridgauge.solver.internal.objective.Objective;
import io.gridgauge.solver.internal.objective.SliceLoss;
import io.gridgauge.solver.internal.objective.SlidingTerm;
import io.gridgauge.solver.internal.objective.Term;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** The warm start: carries the active set over to a window that has moved on by one slice. */
public final class WarmStart {
    private static final int MAX_SWEEPS = 4;

    /** One atom's cache is recomputed this often, in turn, so that rounding cannot pile up in a long-lived atom. */
    private static final int SLIDES_PER_REFRESH = 16;

    private final ActiveSet active;
    private final Gram cost = new Gram();
    private double[] diagonal = {};
    public long count;

    public WarmStart(ActiveSet active) {
        this.active = active;
    }

    /** Each atom drops its oldest time sign and gains one chosen against the new slice. Weights carry over. */
    public void advance(int newest, List<SliceLoss> newLosses) {
        Objective objective = active.objective;
        List<Atom> atoms = active.atoms;
        double[] coefficients = new double[atoms.size()];
        for (int k = 0; k < coefficients.length; k++) {
            coefficients[k] =
                    objective.radius * active.weights[k] * atoms.get(k).timeSign(newest);
        }
        cost.clear(atoms.size());
        Iterator<SliceLoss> losses = newLosses.iterator();
        for (int j = 0; j < objective.terms.size(); j++) {
            SlidingTerm term = (SlidingTerm) objective.terms.get(j);
            term.advance(atoms, losses);
            term.addNewSliceCost(atoms, coefficients, objective.termWeights[j], cost);
        }
        atoms.forEach(Atom::slide);
        chooseSigns(newest, coefficients);
        count++;
        for (Term term : objective.terms) {
            ((SlidingTerm) term).settle(atoms, objective.workspace);
            if (count % SLIDES_PER_REFRESH == 0 && !atoms.isEmpty()) {
                term.refresh(atoms, (int) (count / SLIDES_PER_REFRESH % atoms.size()), objective.workspace);
            }
        }
    }

    /** Starting from the slice before, flips each sign or pair of signs that lowers the cost, heaviest atom first. */
    private void chooseSigns(int newest, double[] z) {
        double[] gradient = new double[z.length];
        cost.multiply(z, gradient);
        Vectors.add(gradient, -1, cost.pull);
        diagonal = new double[z.length];
        Arrays.setAll(diagonal, k -> cost.rows[k][k]);
        int[] order = heaviestFirst();
        boolean flipped = true;
        for (int sweep = 0; flipped && sweep < MAX_SWEEPS; sweep++) {
            flipped = false;
            for (int k : order) {
                int partner = bestPartner(k, z, gradient);
                if (partner >= 0) {
                    flip(k, newest, z, gradient);
                    if (partner != k) {
                        flip(partner, newest, z, gradient);
                    }
                    flipped = true;
                }
            }
        }
    }

    /**
     * Returns k if flipping it alone gains, else the atom that gains most when flipped with it, or -1. One flip moves
     * every entry of the slice; a pair of similar atoms moves only the few where they differ.
     */
    private int bestPartner(int k, double[] z, double[] gradient) {
        double toBeat = -rise(k, z, gradient);
        if (toBeat > 0) {
            return k;
        }
        int best = -1;
        double[] row = cost.rows[k];
        for (int l = 0; l < z.length; l++) {
            double added = rise(l, z, gradient) + 2 * z[k] * z[l] * row[l];
            if (added < toBeat && l != k) {
                toBeat = added;
                best = l;
            }
        }
        return best;
    }

    /** Half of what flipping one sign adds to the cost. */
    private double rise(int k, double[] z, double[] gradient) {
        return z[k] * (z[k] * diagonal[k] - gradient[k]);
    }

    private void flip(int k, int newest, double[] z, double[] gradient) {
        Vectors.add(gradient, -2 * z[k], cost.rows[k]);
        z[k] = -z[k];
        active.atoms.get(k).flip(newest);
    }

    /** Positive floats order as their bits do, so each index is sorted inside one long, behind its weight. */
    private int[] heaviestFirst() {
        long[] keys = new long[active.size()];
        Arrays.setAll(keys, k -> (long) -Float.floatToIntBits((float) active.weights[k]) << 32 | k);
        Arrays.sort(keys);
        int[] order = new int[keys.length];
        Arrays.setAll(order, i -> (int) keys[i]);
        return order;
    }
}

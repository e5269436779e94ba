package io.gridgauge.solver.internal.activeset;

import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.Vectors;
import io.gridgauge.solver.internal.objective.Gram;
import io.gridgauge.solver.internal.objective.SliceLoss;
import io.gridgauge.solver.internal.objective.SymmetricMatrix;
import java.util.Arrays;
import java.util.List;

/** Carries an active set over to a window that has moved on by one slice. A thread's solvers share its arrays. */
public final class SlidingWarmStart {
    private static final ThreadLocal<SlidingWarmStart> OF_THREAD = ThreadLocal.withInitial(SlidingWarmStart::new);
    private static final int MAX_SWEEPS = 4;
    /** One atom's cache is recomputed this often, in turn, so that rounding cannot pile up in a long-lived atom. */
    private static final int SLIDES_PER_REFRESH = 16;

    private final SymmetricMatrix cost = new SymmetricMatrix();
    private int size;
    /** By atom: its coefficient in the newest slice, and the cost's gradient and curvature in that. */
    private double[] z = {};

    private double[] gradient = {};
    private double[] diagonal = {};
    /** By atom: half of what flipping its sign alone adds to the cost. */
    private double[] rise = {};

    private long[] heaviestFirst = {};

    private SlidingWarmStart() {}

    /**
     * Each atom drops its oldest time sign and gains one chosen against the new slice. Weights carry over.
     *
     * @param count how many slides there have been, with this one
     */
    public static void slide(ActiveSet active, int newest, long count, SliceLoss[] newLosses) {
        List<Atom> atoms = active.atoms;
        SlidingWarmStart start = OF_THREAD.get();
        start.begin(active, newest);
        Gram newSlice = active.objective.advance(atoms, start.z, newLosses);
        for (int k = 0; k < atoms.size(); k++) {
            atoms.get(k).slide();
        }
        start.chooseSigns(atoms, newest, newSlice);
        boolean refresh = count % SLIDES_PER_REFRESH == 0 && !atoms.isEmpty();
        active.objective.settle(atoms, refresh ? (int) (count / SLIDES_PER_REFRESH % atoms.size()) : -1);
    }

    /** Positive floats order as their bits do, so each index is sorted inside one long, behind its weight. */
    private void begin(ActiveSet active, int newest) {
        size = active.size();
        if (z.length < size) {
            z = new double[size];
            gradient = new double[size];
            diagonal = new double[size];
            rise = new double[size];
            heaviestFirst = new long[size];
        }
        for (int k = 0; k < size; k++) {
            z[k] = active.objective.radius()
                    * active.weights[k]
                    * active.atoms.get(k).timeSign(newest);
            heaviestFirst[k] = (long) -Float.floatToIntBits((float) active.weights[k]) << 32 | k;
        }
        Arrays.sort(heaviestFirst, 0, size);
    }

    /** Starting from the slice before, flips each sign or pair of signs that lowers the cost, heaviest atom first. */
    private void chooseSigns(List<Atom> atoms, int newest, Gram newSlice) {
        cost.copy(newSlice);
        cost.multiply(z, gradient);
        Vectors.add(gradient, -1, newSlice.pull(), size);
        for (int k = 0; k < size; k++) {
            diagonal[k] = cost.row(k)[k];
        }
        updateRises();
        // Once every atom has been tried in vain since the last flip, trying them again would change nothing.
        for (int tried = 0, inVain = 0; tried < MAX_SWEEPS * size && inVain < size; tried++) {
            int k = (int) heaviestFirst[tried % size];
            int partner = bestPartner(k);
            inVain = partner < 0 ? inVain + 1 : 0;
            if (partner >= 0) {
                flip(atoms, k, newest);
                if (partner != k) {
                    flip(atoms, partner, newest);
                }
                updateRises();
            }
        }
    }

    /**
     * Returns k if flipping it alone gains, else the atom that gains most when flipped with it, or -1. One flip moves
     * every entry of the slice; a pair of similar atoms moves only the few where they differ.
     */
    private int bestPartner(int k) {
        double toBeat = -rise[k];
        if (toBeat > 0) {
            return k;
        }
        int best = -1;
        double[] row = cost.row(k);
        double twice = 2 * z[k];
        for (int l = 0; l < size; l++) {
            double added = rise[l] + twice * z[l] * row[l];
            if (added < toBeat && l != k) {
                toBeat = added;
                best = l;
            }
        }
        return best;
    }

    private void updateRises() {
        for (int k = 0; k < size; k++) {
            rise[k] = z[k] * (z[k] * diagonal[k] - gradient[k]);
        }
    }

    private void flip(List<Atom> atoms, int k, int newest) {
        Vectors.add(gradient, -2 * z[k], cost.row(k), size);
        z[k] = -z[k];
        atoms.get(k).flip(newest);
    }
}

package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignProducts;
import java.util.Iterator;
import java.util.List;

/** A term whose cache can follow a window that moves on by one slice. The methods are called in this order. */
public abstract class SlidingTerm extends Term {
    public SlidingTerm() {}

    /**
     * Forgets the oldest slice and takes the loss of the new one, if this term has one. The atoms have not moved yet.
     */
    public abstract void advance(List<Atom> atoms, Iterator<SliceLoss> newLosses);

    /**
     * Adds what the new slice costs, as a quadratic in the coefficients of the atoms' patterns.
     *
     * @param previous those coefficients in the slice before
     */
    public abstract void addNewSliceCost(List<Atom> atoms, double[] previous, double weight, Gram cost);

    /** Brings the cache up to date, now that the atoms have their new time signs. */
    public abstract void settle(List<Atom> atoms, SignProducts workspace);
}

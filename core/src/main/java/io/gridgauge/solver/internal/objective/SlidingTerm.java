package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.internal.atoms.Atom;
import java.util.List;

/** A term whose cache can follow a window that moves on by one slice. */
public abstract class SlidingTerm extends Term {
    SlidingTerm() {}

    /**
     * Adds what the new slice costs, as a quadratic in the coefficients of the atoms' patterns. The atoms have not moved
     * yet.
     *
     * @param previous those coefficients in the slice before
     */
    abstract void addNewSliceCost(List<Atom> atoms, double[] previous, double weight, Gram cost, SolverScratch scratch);

    /** Brings the cache up to date, now that the atoms have their new time signs. */
    abstract void settle(List<Atom> atoms, SolverScratch scratch);
}

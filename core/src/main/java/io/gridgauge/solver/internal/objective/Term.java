package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import java.util.List;

/**
 * A convex quadratic ½⟨X, HX⟩ − ⟨g, X⟩ + c of the tensor X, with a cache of ⟨vₖ, Hvₗ⟩ and ⟨g, vₖ⟩ over the active atoms.
 * Each term keeps its own cache, so that reweighting the objective never touches the tensor. A term serves one solver.
 */
public abstract class Term {
    final Gram cache = new Gram();

    Term() {}

    /** The same function, with an empty cache. */
    public abstract Term copy(Shape shape);

    /** The value at the zero tensor, c. */
    abstract double constant();

    /** Adds weight · (g − HX), the direction of steepest descent, to the scratch tensor. */
    abstract void addDescent(double[][] x, double weight, SolverScratch scratch);

    /** Sets row[l] = ⟨vₖ, Hvₗ⟩ for every atom l, and returns ⟨g, vₖ⟩. */
    abstract double computeRow(List<Atom> atoms, int k, SolverScratch scratch, double[] row);

    /** The term as a quadratic in the atoms' coefficients, valid until another term is asked. */
    Gram gram(List<Atom> atoms, SolverScratch scratch) {
        return cache;
    }

    /** As {@link #computeRow}, and caches the result. Atom k may be a new last one. */
    double refresh(List<Atom> atoms, int k, SolverScratch scratch, double[] row) {
        double pull = computeRow(atoms, k, scratch, row);
        cache.resize(atoms.size());
        cache.set(k, row, pull);
        return pull;
    }

    void rebuild(List<Atom> atoms, SolverScratch scratch) {
        for (int k = 0; k < atoms.size(); k++) {
            refresh(atoms.subList(0, k + 1), k, scratch, scratch.row(atoms.size()));
        }
    }

    /** Atom k has gone, and the last has taken its place. */
    void removed(int k) {
        cache.remove(k);
    }

    /** The matrices that are saved with the active set, valid until another term is asked. */
    List<Gram> saved(List<Atom> atoms, SolverScratch scratch) {
        return List.of(gram(atoms, scratch));
    }
}

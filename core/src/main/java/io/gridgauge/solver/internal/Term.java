package io.gridgauge.solver.internal;

import io.gridgauge.solver.Shape;
import java.util.List;

/**
 * A convex quadratic ½⟨X, HX⟩ − ⟨g, X⟩ + c of the tensor X, with a cache of ⟨vₖ, Hvₗ⟩ and ⟨g, vₖ⟩ over the active atoms.
 * Each term keeps its own cache, so that reweighting the objective never touches the tensor. A term serves one solver.
 */
public abstract class Term {
    final Gram gram = new Gram();

    Term() {}

    /** The same function, with an empty cache. */
    abstract Term copy(Shape shape);

    /** The value at the zero tensor, c. */
    abstract double constant();

    /** Adds weight · (g − HX), the direction of steepest descent, to the workspace's tensor. */
    abstract void addDescent(double[][] x, double weight, Workspace workspace);

    /** Computes row k of the cache, and its pull. */
    abstract void fillRow(List<Atom> atoms, int k, Workspace workspace);

    /** Computes everything that is cached about atom k, which may be a new last one. */
    void refresh(List<Atom> atoms, int k, Workspace workspace) {
        gram.resize(atoms.size());
        fillRow(atoms, k, workspace);
        gram.mirror(k);
    }

    void rebuild(List<Atom> atoms, Workspace workspace) {
        for (int k = 0; k < atoms.size(); k++) {
            refresh(atoms.subList(0, k + 1), k, workspace);
        }
    }

    /** The caches that follow the active set and are saved with it. */
    List<Gram> caches() {
        return List.of(gram);
    }
}

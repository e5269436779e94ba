package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignProducts;
import java.util.List;

/**
 * A convex quadratic ½⟨X, HX⟩ − ⟨g, X⟩ + c of the tensor X, with a cache of ⟨vₖ, Hvₗ⟩ and ⟨g, vₖ⟩ over the active atoms.
 * Each term keeps its own cache, so that reweighting the objective never touches the tensor. A term serves one solver.
 */
public abstract class Term {
    final Gram gram = new Gram();

    public Term() {}

    /** The same function, with an empty cache. */
    public abstract Term copy(Shape shape);

    /** The value at the zero tensor, c. */
    public abstract double constant();

    /** Adds weight · (g − HX), the direction of steepest descent, to the workspace's tensor. */
    public abstract void addDescent(double[][] x, double weight, SignProducts workspace);

    /** Computes row k of the cache, and its pull. */
    abstract void fillRow(List<Atom> atoms, int k, SignProducts workspace);

    /** Computes everything that is cached about atom k, which may be a new last one. */
    public void refresh(List<Atom> atoms, int k, SignProducts workspace) {
        gram.resize(atoms.size());
        fillRow(atoms, k, workspace);
        gram.mirror(k);
    }

    public void rebuild(List<Atom> atoms, SignProducts workspace) {
        for (int k = 0; k < atoms.size(); k++) {
            refresh(atoms.subList(0, k + 1), k, workspace);
        }
    }

    /** The caches that follow the active set and are saved with it. */
    public List<Gram> caches() {
        return List.of(gram);
    }
}

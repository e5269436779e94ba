package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * A weighted sum of terms and the ball's radius, seen as a quadratic in the weights of the active atoms. That quadratic's
 * matrix is in the thread's scratch, and so lasts from {@link #combine} until the thread turns to another solver.
 */
public final class Objective {
    private final Shape shape;
    private final List<Term> terms;
    private final double[] termWeights;
    private double radius = 1;
    private double[] pull = {};
    private int atomCount;

    public Objective(Shape shape, List<? extends Term> terms) {
        this.shape = shape;
        this.terms = List.copyOf(terms);
        termWeights = new double[terms.size()];
        Arrays.fill(termWeights, 1);
    }

    public SolverScratch scratch() {
        return SolverScratch.of(shape);
    }

    public List<Term> terms() {
        return terms;
    }

    /** To read or to change. */
    public double[] termWeights() {
        return termWeights;
    }

    public double radius() {
        return radius;
    }

    public void setRadius(double newRadius) {
        radius = newRadius;
    }

    /** The quadratic's linear part. */
    public double[] pull() {
        return pull;
    }

    /** Sums the terms, scaled by the radius, and returns the matrix, which follows {@link #added} and {@link #removed}. */
    public SymmetricMatrix combine(List<Atom> atoms) {
        SolverScratch scratch = scratch();
        atomCount = atoms.size();
        scratch.total.clear(atomCount);
        for (int j = 0; j < terms.size(); j++) {
            scratch.total.add(
                    termWeights[j] * radius * radius,
                    termWeights[j] * radius,
                    terms.get(j).gram(atoms, scratch));
        }
        scratch.curvature.copy(scratch.total);
        pull = Vectors.atLeast(pull, atomCount);
        System.arraycopy(scratch.total.pull(), 0, pull, 0, atomCount);
        return scratch.curvature;
    }

    /** Extends the caches and the quadratic to the last of the atoms. */
    public void added(List<Atom> atoms) {
        SolverScratch scratch = scratch();
        int k = atomCount++;
        pull = pull.length > k ? pull : Arrays.copyOf(pull, atomCount);
        pull[k] = 0;
        scratch.curvature.resize(atomCount);
        double[] sum = scratch.curvature.row(k);
        Arrays.fill(sum, 0, atomCount, 0);
        double[] row = scratch.row(atomCount);
        for (int j = 0; j < terms.size(); j++) {
            pull[k] += termWeights[j] * radius * terms.get(j).refresh(atoms, k, scratch, row);
            Vectors.add(sum, termWeights[j] * radius * radius, row, atomCount);
        }
        scratch.curvature.mirror(k);
    }

    /** Atom k has gone, and the last has taken its place. */
    public void removed(int k) {
        pull[k] = pull[--atomCount];
        scratch().curvature.remove(k);
        for (int j = 0; j < terms.size(); j++) {
            terms.get(j).removed(k);
        }
    }

    /**
     * Gives each {@link SliceTerm} its new slice, and returns what that slice costs as a quadratic in the coefficients of
     * the atoms' patterns. The atoms then slide, and {@link #settle} follows.
     *
     * @param previous those coefficients in the slice before
     */
    public Gram advance(List<Atom> atoms, double[] previous, SliceLoss[] newLosses) {
        SolverScratch scratch = scratch();
        scratch.total.clear(atoms.size());
        for (int j = 0, next = 0; j < terms.size(); j++) {
            if (terms.get(j) instanceof SliceTerm term) {
                term.advance(atoms, newLosses[next], scratch.incoming(next), scratch);
                next++;
            }
            ((SlidingTerm) terms.get(j)).addNewSliceCost(atoms, previous, termWeights[j], scratch.total, scratch);
        }
        return scratch.total;
    }

    /** Ends a slide. The cached rows of atom {@code recomputed}, unless that is -1, are computed afresh. */
    public void settle(List<Atom> atoms, int recomputed) {
        SolverScratch scratch = scratch();
        for (int j = 0; j < terms.size(); j++) {
            ((SlidingTerm) terms.get(j)).settle(atoms, scratch);
            if (recomputed >= 0) {
                terms.get(j).refresh(atoms, recomputed, scratch, scratch.row(atoms.size()));
            }
        }
    }

    public double constant() {
        double sum = 0;
        for (int j = 0; j < terms.size(); j++) {
            sum += termWeights[j] * terms.get(j).constant();
        }
        return sum;
    }

    /** One term's value, before its weight. */
    public double value(Term term, List<Atom> atoms, double[] weights) {
        SolverScratch scratch = scratch();
        int size = atoms.size();
        Gram gram = term.gram(atoms, scratch);
        double[] bent = scratch.row(size);
        gram.multiply(weights, bent);
        return radius * (0.5 * radius * Vectors.dot(bent, weights, size) - Vectors.dot(gram.pull(), weights, size))
                + term.constant();
    }

    /** The negative gradient at the given iterate, in the scratch tensor, which may be larger than the shape. */
    public double[][] descent(List<Atom> atoms, double[] weights) {
        SolverScratch scratch = scratch();
        double[][] x = scratch.products().expand(atoms, weights, radius);
        scratch.products().clearTensor();
        for (int j = 0; j < terms.size(); j++) {
            terms.get(j).addDescent(x, termWeights[j], scratch);
        }
        return scratch.products().tensor();
    }

    /** Visits each matrix that is saved with the active set, always in the same order. */
    public void forEachSaved(List<Atom> atoms, Consumer<Gram> visitor) {
        terms.forEach(term -> term.saved(atoms, scratch()).forEach(visitor));
    }
}

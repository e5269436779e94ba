package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignProducts;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A weighted sum of terms and the ball's radius, seen as a quadratic in the weights of the active atoms. */
public final class Objective {
    public final List<Term> terms;
    public final double[] termWeights;
    public final SignProducts workspace;
    public double radius = 1;

    /** The terms' caches, summed and scaled by the radius. Valid after {@link #combine}. */
    public final Gram combined = new Gram();

    private final List<Gram> caches = new ArrayList<>();

    public Objective(Shape shape, List<? extends Term> terms) {
        this.terms = List.copyOf(terms);
        termWeights = new double[terms.size()];
        Arrays.fill(termWeights, 1);
        workspace = new SignProducts(shape);
        terms.forEach(term -> caches.addAll(term.caches()));
    }

    public List<Gram> caches() {
        return caches;
    }

    /** Sums the caches and sets the atoms' scores, a row at a time so that each is read from memory once. */
    public void combine(int atomCount, double[] weights, double[] scores) {
        combined.resize(atomCount);
        Arrays.fill(scores, 0);
        for (int k = 0; k < atomCount; k++) {
            combineRow(k);
            Vectors.add(scores, weights[k], combined.rows[k], atomCount);
        }
        Vectors.add(scores, -1, combined.pull, atomCount);
    }

    private void combineRow(int k) {
        Arrays.fill(combined.rows[k], 0, combined.size(), 0);
        combined.pull[k] = 0;
        for (int j = 0; j < terms.size(); j++) {
            Gram gram = terms.get(j).gram;
            Vectors.add(combined.rows[k], termWeights[j] * radius * radius, gram.rows[k], combined.size());
            combined.pull[k] += termWeights[j] * radius * gram.pull[k];
        }
    }

    /** Extends the caches to the last of the atoms. */
    public void added(List<Atom> atoms) {
        int k = atoms.size() - 1;
        for (Term term : terms) {
            term.refresh(atoms, k, workspace);
        }
        combined.resize(k + 1);
        combineRow(k);
        combined.mirror(k);
    }

    public void removed(int k) {
        combined.remove(k);
        for (Gram cache : caches) {
            cache.remove(k);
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
    public double value(Term term, double[] weights) {
        int size = term.gram.size();
        double[] bent = new double[size];
        term.gram.multiply(weights, bent);
        return radius * (0.5 * radius * Vectors.dot(bent, weights) - Vectors.dot(term.gram.pull, weights, size))
                + term.constant();
    }

    /** The negative gradient at the given iterate, valid until the workspace is next used. */
    public double[][] descent(List<Atom> atoms, double[] weights) {
        double[][] x = workspace.expand(atoms, weights, radius);
        workspace.clearTensor();
        for (int j = 0; j < terms.size(); j++) {
            terms.get(j).addDescent(x, termWeights[j], workspace);
        }
        return workspace.tensor;
    }
}

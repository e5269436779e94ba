package io.gridgauge.solver.internal;

import io.gridgauge.solver.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A weighted sum of terms and the ball's radius, seen as a quadratic in the weights of the active atoms. */
final class Objective {
    final List<Term> terms;
    final double[] termWeights;
    final Workspace workspace;
    double radius = 1;

    /** The terms' caches, summed and scaled by the radius. Valid after {@link #combine}. */
    final Gram combined = new Gram();

    private final List<Gram> caches = new ArrayList<>();

    Objective(Shape shape, List<? extends Term> terms) {
        this.terms = List.copyOf(terms);
        termWeights = new double[terms.size()];
        Arrays.fill(termWeights, 1);
        workspace = new Workspace(shape);
        terms.forEach(term -> caches.addAll(term.caches()));
    }

    List<Gram> caches() {
        return caches;
    }

    void combine(int atomCount) {
        combined.clear(atomCount);
        for (int j = 0; j < terms.size(); j++) {
            combined.add(termWeights[j] * radius * radius, termWeights[j] * radius, terms.get(j).gram);
        }
    }

    /** Extends the caches to the last of the atoms. */
    void added(List<Atom> atoms) {
        int k = atoms.size() - 1;
        combined.resize(k + 1);
        Arrays.fill(combined.rows[k], 0);
        combined.pull[k] = 0;
        for (int j = 0; j < terms.size(); j++) {
            Term term = terms.get(j);
            term.refresh(atoms, k, workspace);
            Vectors.add(combined.rows[k], termWeights[j] * radius * radius, term.gram.rows[k], k + 1);
            combined.pull[k] += termWeights[j] * radius * term.gram.pull[k];
        }
        combined.mirror(k);
    }

    void removed(int k) {
        combined.remove(k);
        for (Gram cache : caches) {
            cache.remove(k);
        }
    }

    double constant() {
        double sum = 0;
        for (int j = 0; j < terms.size(); j++) {
            sum += termWeights[j] * terms.get(j).constant();
        }
        return sum;
    }

    /** One term's value, before its weight. */
    double value(Term term, double[] weights) {
        int size = term.gram.size();
        double[] bent = new double[size];
        term.gram.multiply(weights, bent);
        return radius * (0.5 * radius * Vectors.dot(bent, weights) - Vectors.dot(term.gram.pull, weights, size))
                + term.constant();
    }

    /** The negative gradient at the given iterate, valid until the workspace is next used. */
    double[][] descent(List<Atom> atoms, double[] weights) {
        double[][] x = workspace.expand(atoms, weights, radius);
        workspace.clearTensor();
        for (int j = 0; j < terms.size(); j++) {
            terms.get(j).addDescent(x, termWeights[j], workspace);
        }
        return workspace.tensor;
    }
}

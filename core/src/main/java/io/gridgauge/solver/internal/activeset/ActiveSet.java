package io.gridgauge.solver.internal.activeset;

import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.Vectors;
import io.gridgauge.solver.internal.objective.Objective;
import io.gridgauge.solver.internal.objective.SymmetricMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The iterate, as a convex combination of atoms, with each atom's <em>score</em>: its inner product with the gradient.
 *
 * <p>The ball's centre takes part as one more point, at position {@link #size()}, and holds whatever weight the atoms do
 * not. Without it an iterate inside the ball would need pairs of atoms that only cancel.
 */
public final class ActiveSet {
    public final List<Atom> atoms = new ArrayList<>();
    public final Objective objective;
    public double[] weights = {1};
    double[] scores = {0};

    /** The points of the lowest score, and of the highest among those with weight, as of {@link #spread}. */
    int best;

    int worst;
    /** The objective's Gram matrix, from {@link #rescore} to the end of that solve. */
    SymmetricMatrix matrix = new SymmetricMatrix();

    public ActiveSet(Objective objective) {
        this.objective = objective;
    }

    public int size() {
        return atoms.size();
    }

    /** Recomputes the scores after the objective has changed. */
    public void rescore() {
        matrix = objective.combine(atoms);
        Arrays.fill(scores, 0);
        for (int k = 0; k < size(); k++) {
            Vectors.add(scores, weights[k], matrix.row(k), size());
        }
        Vectors.add(scores, -1, objective.pull(), size());
    }

    public double value() {
        return 0.5 * (meanScore() - Vectors.dot(weights, objective.pull(), size())) + objective.constant();
    }

    /** The inner product of the iterate with the gradient. */
    public double meanScore() {
        return Vectors.dot(weights, scores, size());
    }

    /** The steepest slope between two active points. Sets {@link #best} and {@link #worst}. */
    double spread() {
        double lowest = Double.POSITIVE_INFINITY;
        double highest = Double.NEGATIVE_INFINITY;
        for (int k = size(); k >= 0; k--) {
            double score = scores[k];
            if (score < lowest) {
                lowest = score;
                best = k;
            }
            if (score > highest && weights[k] > 0) {
                highest = score;
                worst = k;
            }
        }
        return highest - lowest;
    }

    /** An entry of the objective's Gram matrix, in which the centre's row is zero. */
    public double curvature(int k, int l) {
        return k == size() || l == size() ? 0 : matrix.row(k)[l];
    }

    /** Moves weight from one point to another. */
    void transfer(int from, int to, double amount) {
        addWeight(from, -amount);
        addWeight(to, amount);
    }

    private void addWeight(int k, double amount) {
        weights[k] += amount;
        if (k < size()) {
            Vectors.add(scores, amount, matrix.row(k), size());
        }
    }

    /** Multiplies the atoms' weights by the factor, or by as much as the centre can pay for. Scores go stale. */
    public void scaleWeights(double factor) {
        double total = 0;
        for (int k = 0; k < size(); k++) {
            total += weights[k];
        }
        double scale = Math.min(factor, 1 / total);
        for (int k = 0; k < size(); k++) {
            weights[k] *= scale;
        }
        weights[size()] = Math.max(0, 1 - scale * total);
    }

    /** A Frank-Wolfe step with exact line search. If that makes more than {@code maxAtoms}, the lightest other goes. */
    public void stepTowards(Atom vertex, int maxAtoms) {
        int k = include(vertex);
        double[] pull = objective.pull();
        double mean = meanScore();
        double slope = mean - scores[k];
        double bend = curvature(k, k) - 2 * (scores[k] + pull[k]) + mean + Vectors.dot(weights, pull, size());
        if (slope > 0) {
            double step = slope < bend ? slope / bend : 1;
            for (int l = 0; l < size(); l++) {
                weights[l] *= 1 - step;
                scores[l] -= step * (scores[l] + pull[l]);
            }
            weights[size()] *= 1 - step;
            addWeight(k, step);
        }
        if (size() > maxAtoms) {
            int lightest = lightestExcept(k);
            transfer(lightest, size(), weights[lightest]);
        }
        dropUnused();
    }

    private int include(Atom vertex) {
        for (int k = 0; k < size(); k++) {
            if (atoms.get(k).sameTensor(vertex)) {
                return k;
            }
        }
        int k = size();
        append(vertex);
        objective.added(atoms);
        scores[k] = Vectors.dot(matrix.row(k), weights, k) - objective.pull()[k];
        return k;
    }

    /** Adds an atom of no weight, leaving the caches and its score to the caller. */
    public void append(Atom atom) {
        int k = size();
        if (weights.length < k + 2) {
            weights = Arrays.copyOf(weights, k + 2 + k / 8);
            scores = Arrays.copyOf(scores, k + 2 + k / 8);
        }
        atoms.add(atom);
        weights[k + 1] = weights[k];
        weights[k] = 0;
        scores[k + 1] = 0;
    }

    private int lightestExcept(int spared) {
        int lightest = spared == 0 ? 1 : 0;
        for (int k = lightest; k < size(); k++) {
            if (k != spared && weights[k] < weights[lightest]) {
                lightest = k;
            }
        }
        return lightest;
    }

    /** Removes the atoms without weight; the last atom takes each one's place. */
    void dropUnused() {
        for (int k = size() - 1; k >= 0; k--) {
            if (weights[k] <= 0) {
                int last = size() - 1;
                atoms.set(k, atoms.get(last));
                atoms.remove(last);
                weights[k] = weights[last];
                scores[k] = scores[last];
                weights[last] = weights[last + 1];
                scores[last] = 0;
                objective.removed(k);
            }
        }
    }
}

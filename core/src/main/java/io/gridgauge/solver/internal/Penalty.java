package io.gridgauge.solver.internal;

import io.gridgauge.solver.internal.objective.Term;
import java.util.function.DoubleConsumer;

/**
 * The objective αR + (1 − α)P, where R is the mean squared error on the observed entries and P the mean squared
 * residual of the physics. α is fixed, or follows Algorithm 1 of While, Aswani, Chen and Caballero.
 */
public final class Penalty {
    private final Bcg solver;
    private final Term data;
    private final Term physics;
    private final boolean dynamic;
    private double alpha;
    private double perObservation;
    private double perResidual;

    /**
     * Takes charge of a solver's term weights.
     *
     * @param solver whose terms are {@code data} and {@code physics}, in that order, each half a sum of squares
     * @param alpha the weight of the data; where {@code dynamic}, only its first value
     */
    public Penalty(Bcg solver, Term data, Term physics, double alpha, boolean dynamic) {
        this.solver = solver;
        this.data = data;
        this.physics = physics;
        this.alpha = alpha;
        this.dynamic = dynamic;
    }

    /** Sets how many squares each term sums. */
    public void setCounts(long observations, long residuals) {
        perObservation = 2.0 / Math.max(observations, 1);
        perResidual = 2.0 / Math.max(residuals, 1);
        setAlpha(alpha);
    }

    /** Runs BCG, and tells the listener α after each LPsep step. A dynamic α changes there and nowhere else. */
    public SolveResult solve(Budget budget, DoubleConsumer alphaListener) {
        return solver.solve(budget, () -> {
            if (dynamic) {
                double r = dataError();
                double p = physicsError();
                if (r > 0 && p > 0) {
                    setAlpha(r / (r + p));
                }
            }
            alphaListener.accept(alpha);
        });
    }

    public double alpha() {
        return alpha;
    }

    public void setAlpha(double newAlpha) {
        alpha = newAlpha;
        solver.setTermWeights(alpha * perObservation, (1 - alpha) * perResidual);
    }

    /** R at the iterate. */
    public double dataError() {
        return Math.max(0, perObservation * solver.value(data));
    }

    /** P at the iterate. */
    public double physicsError() {
        return Math.max(0, perResidual * solver.value(physics));
    }
}

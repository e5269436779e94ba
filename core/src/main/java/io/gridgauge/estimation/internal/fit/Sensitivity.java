package io.gridgauge.estimation.internal.fit;

import io.gridgauge.estimation.internal.measurement.MeasurementEquation;
import io.gridgauge.estimation.internal.sparse.SaddleSystem;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a converged fit says of parameters that it took as given. Each costs one solve with the fit's factorisation. */
public final class Sensitivity {
    private final Fit fit;
    private final double[] unknowns;
    private final double[] factors;
    private final Map<MeasurementEquation, Double> direct = new HashMap<>(4);

    /**
     * One step's log likelihood in some parameters, as a quadratic around the values that the fit used.
     *
     * @param information the lower triangle of the curvature: row k has k + 1 entries
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Likelihood(double[] score, double[][] information) {}

    public Sensitivity(Fit fit) {
        this.fit = fit;
        unknowns = new double[4 * fit.layout.size];
        factors = new double[fit.factors()];
    }

    public Likelihood likelihood(List<Perturbation> parameters) {
        double[] score = new double[parameters.size()];
        double[][] information = new double[parameters.size()][];
        for (int k = 0; k < score.length; k++) {
            information[k] = new double[k + 1];
            if (!parameters.get(k).isEmpty()) {
                score[k] = parameters.get(k).score();
                parameters.get(k).respond(unknowns, factors, direct);
                for (int l = 0; l <= k; l++) {
                    information[k][l] = parameters.get(l).information(unknowns, factors, direct);
                }
            }
        }
        return new Likelihood(score, information);
    }

    /** Adds, by terminal, the square of how far one unit of a parameter moves the estimated voltage magnitude. */
    public void addSquaredEffect(Perturbation parameter, double[] variances) {
        parameter.respond(unknowns, factors, direct);
        for (int terminal = 0; terminal < variances.length; terminal++) {
            int node = fit.layout.node(terminal);
            if (node >= 0 && fit.layout.polar[node]) {
                double change = fit.solver.voltages.magnitude(node) * unknowns[4 * node + SaddleSystem.MAGNITUDE];
                variances[terminal] += change * change;
            }
        }
    }
}

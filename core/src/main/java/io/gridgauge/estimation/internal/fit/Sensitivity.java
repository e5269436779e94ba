package io.gridgauge.estimation.internal.fit;

import io.gridgauge.estimation.internal.measurement.MeasurementEquation;
import io.gridgauge.estimation.internal.sparse.SaddleSystem;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a converged fit says of parameters that it took as given. Each costs one solve with the fit's factorisation. */
public final class Sensitivity {
    /** The relative error that an information may have. Each diagonal entry is raised by as much. */
    private static final double SLACK = 1e-6;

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
        fit.solver.refactorise(fit.equations);
        fit.solver.system.invertSelected();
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
        dropRounding(score, information);
        return new Likelihood(score, information);
    }

    /** What the step says of a parameter next to a stiff branch may be rounding alone, and is then no quadratic form. */
    private static void dropRounding(double[] score, double[][] information) {
        for (int k = 0; k < score.length; k++) {
            boolean sound = information[k][k] > 0 && Double.isFinite(score[k] + information[k][k]);
            for (int l = 0; l < k; l++) {
                information[k][l] = information[l][l] == 0 ? 0 : information[k][l];
                sound &= information[k][l] * information[k][l] <= (1 + SLACK) * information[k][k] * information[l][l];
            }
            information[k][k] *= 1 + SLACK;
            if (!sound) {
                score[k] = 0;
                Arrays.fill(information[k], 0);
            }
        }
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

package io.gridgauge.estimation.internal.fit;

import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import java.util.Arrays;
import java.util.List;

/**
 * The prior on the injections, conditioned on their own readings. That takes one 2×2 update for each connection and no
 * network, and leaves the sparse system a single Gaussian term for each. Arrays are laid out as in {@link Prior}.
 */
final class Injections {
    /** By series: the summed weight W of its readings, and their weighted mean less the prior mean. */
    final double[] weight;

    final double[] innovation;

    /** By connection: the precision of that innovation, {@code (C + W⁻¹)⁻¹} for the prior covariance C. */
    final double[] precision;

    final double[] mean;
    final double[] covariance;
    final double[][] loading;

    /** The factors' precision matrix, row by row, and that times their mean, given these readings alone. */
    final double[] factorPrecision;

    final double[] factorPull;

    private final int[] active;
    private final int factors;

    Injections(NodeLayout layout, int factors) {
        this.factors = factors;
        active = layout.active;
        int connections = layout.connections.count();
        weight = new double[2 * connections];
        innovation = new double[2 * connections];
        precision = new double[3 * connections];
        mean = new double[2 * connections];
        covariance = new double[3 * connections];
        loading = new double[factors][2 * connections];
        factorPrecision = new double[factors * factors];
        factorPull = new double[factors];
    }

    void condition(Prior prior, List<Meter> meters) {
        Arrays.fill(weight, 0);
        Arrays.fill(innovation, 0);
        Arrays.fill(factorPrecision, 0);
        Arrays.fill(factorPull, 0);
        for (int f = 0; f < factors; f++) {
            factorPrecision[f * factors + f] = 1 / prior.factorVariance[f];
        }
        for (Meter meter : meters) {
            int s = meter.series();
            if (s >= 0 && meter.fault == null) {
                double own = 1 / meter.noise;
                weight[s] += own;
                innovation[s] += own / weight[s] * (meter.target() - prior.mean[s] - innovation[s]);
            }
        }
        for (int connection : active) {
            condition(prior, connection);
        }
    }

    private void condition(Prior prior, int connection) {
        int p = 2 * connection, q = p + 1, at = 3 * connection;
        double pp = prior.covariance[at], pq = prior.covariance[at + 1], qq = prior.covariance[at + 2];
        double wp = weight[p], wq = weight[q];
        double det = Math.max(0, pp * qq - pq * pq);
        double scale = 1 / (1 + pp * wp + qq * wq + det * wp * wq);
        double d0 = scale * (pp + det * wq), d1 = scale * pq, d2 = scale * (qq + det * wp);
        double m0 = scale * wp * (1 + qq * wq), m1 = -scale * wp * wq * pq, m2 = scale * wq * (1 + pp * wp);
        put(covariance, at, d0, d1, d2);
        put(precision, at, m0, m1, m2);
        mean[p] = prior.mean[p] + d0 * wp * innovation[p] + d1 * wq * innovation[q];
        mean[q] = prior.mean[q] + d1 * wp * innovation[p] + d2 * wq * innovation[q];
        for (int f = 0; f < factors; f++) {
            double lp = prior.loading[f][p], lq = prior.loading[f][q];
            loading[f][p] = lp - d0 * wp * lp - d1 * wq * lq;
            loading[f][q] = lq - d1 * wp * lp - d2 * wq * lq;
            if (wp + wq > 0) {
                double byP = m0 * lp + m1 * lq, byQ = m1 * lp + m2 * lq;
                factorPull[f] += byP * innovation[p] + byQ * innovation[q];
                for (int g = 0; g < factors; g++) {
                    factorPrecision[f * factors + g] += byP * prior.loading[g][p] + byQ * prior.loading[g][q];
                }
            }
        }
    }

    private static void put(double[] matrices, int at, double pp, double pq, double qq) {
        matrices[at] = pp;
        matrices[at + 1] = pq;
        matrices[at + 2] = qq;
    }
}

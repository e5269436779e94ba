package io.gridgauge.estimation.internal.ac;

import io.gridgauge.grid.internal.Circuit;
import java.util.Arrays;
import java.util.List;

/**
 * The prior on the injections, conditioned on their own readings. That takes one 2×2 update per bus and no network,
 * and leaves the sparse system a single Gaussian term per node. Arrays are laid out as in {@link Prior}.
 */
final class Injections {
    /** By series: the summed weight W of its readings, and their weighted mean less the prior mean. */
    final double[] weight;

    final double[] innovation;

    /** By bus: the precision of that innovation, {@code (C + W⁻¹)⁻¹} for the prior covariance C. */
    final double[] precision;

    final double[] mean;
    final double[] covariance;
    final double[][] loading;

    /** The same summed over the buses of each node. */
    final double[] nodeMean;

    final double[] nodeCovariance;
    final double[][] nodeLoading;

    /** The factors' precision matrix, row by row, and that times their mean, given these readings alone. */
    final double[] factorPrecision;

    final double[] factorPull;

    private final Circuit circuit;
    private final int factors;

    Injections(Circuit circuit, int factors) {
        this.circuit = circuit;
        this.factors = factors;
        int buses = circuit.network().buses().size();
        weight = new double[2 * buses];
        innovation = new double[2 * buses];
        precision = new double[3 * buses];
        mean = new double[2 * buses];
        covariance = new double[3 * buses];
        loading = new double[factors][2 * buses];
        nodeMean = new double[2 * circuit.nodeCount()];
        nodeCovariance = new double[3 * circuit.nodeCount()];
        nodeLoading = new double[factors][2 * circuit.nodeCount()];
        factorPrecision = new double[factors * factors];
        factorPull = new double[factors];
    }

    void condition(Prior prior, List<Meter> meters) {
        for (double[] sums : List.of(weight, innovation, nodeMean, nodeCovariance, factorPrecision, factorPull)) {
            Arrays.fill(sums, 0);
        }
        for (int f = 0; f < factors; f++) {
            Arrays.fill(nodeLoading[f], 0);
            factorPrecision[f * factors + f] = 1 / prior.factorVariance[f];
        }
        for (Meter meter : meters) {
            if (meter.series >= 0 && meter.used()) {
                int s = meter.series;
                double own = 1 / (meter.sigma * meter.sigma);
                weight[s] += own;
                innovation[s] += own / weight[s] * (meter.sign * meter.value - prior.mean[s] - innovation[s]);
            }
        }
        for (int bus = 0; bus < prior.buses(); bus++) {
            if (circuit.nodeOf(bus) >= 0) {
                condition(prior, bus, circuit.nodeOf(bus));
            }
        }
    }

    private void condition(Prior prior, int bus, int node) {
        int p = 2 * bus, q = p + 1, at = 3 * bus;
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
        nodeMean[2 * node] += mean[p];
        nodeMean[2 * node + 1] += mean[q];
        for (int k = 0; k < 3; k++) {
            nodeCovariance[3 * node + k] += covariance[at + k];
        }
        for (int f = 0; f < factors; f++) {
            double lp = prior.loading[f][p], lq = prior.loading[f][q];
            loading[f][p] = lp - d0 * wp * lp - d1 * wq * lq;
            loading[f][q] = lq - d1 * wp * lp - d2 * wq * lq;
            nodeLoading[f][2 * node] += loading[f][p];
            nodeLoading[f][2 * node + 1] += loading[f][q];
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

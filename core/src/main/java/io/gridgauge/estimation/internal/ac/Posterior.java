package io.gridgauge.estimation.internal.ac;

import static io.gridgauge.estimation.internal.ac.Blocks.form;
import static io.gridgauge.estimation.internal.ac.SaddleSystem.P;
import static io.gridgauge.estimation.internal.ac.SaddleSystem.Q;

import io.gridgauge.grid.internal.Circuit;

/**
 * What a fit says of each live bus, and what it says against the prior. Arrays are laid out as in {@link Prior}.
 *
 * <p>{@link #score} and {@link #information} are the gradient and curvature of the readings' log likelihood in the
 * bus's prior mean. They sum up every reading of the step, wherever it was taken, so a model of the bus can learn from
 * them as a Kalman filter would from a sensor: {@code x += P Hᵀ score} and {@code P −= P Hᵀ information H P}.
 */
public final class Posterior {
    /** By series. */
    public final double[] injection;

    public final double[] variance;
    public final double[] score;

    /** By bus, 2×2. */
    public final double[] information;

    private final Circuit circuit;
    private final GaussNewton solver;
    private final Injections injections;
    private final Border border;

    /** By factor: how the quantities at hand follow it. */
    private final double[] first;

    private final double[] second;

    Posterior(Circuit circuit, GaussNewton solver) {
        this.circuit = circuit;
        this.solver = solver;
        injections = solver.injections;
        border = solver.border;
        int buses = circuit.network().buses().size();
        injection = new double[2 * buses];
        variance = new double[2 * buses];
        score = new double[2 * buses];
        information = new double[3 * buses];
        first = new double[border.value.length];
        second = new double[border.value.length];
    }

    public boolean live(int bus) {
        return circuit.nodeOf(bus) >= 0;
    }

    public double factor(int f) {
        return border.value[f];
    }

    public double factorVariance(int f) {
        return border.covariance.get(f, f);
    }

    public double vm(int bus) {
        return solver.voltages.vm[circuit.nodeOf(bus)];
    }

    /** The summed weight of the readings of the series itself that were used. */
    public double readWeight(int series) {
        return injections.weight[series];
    }

    /** The variance of a bus's voltage magnitude, less the given factor unless that is -1. */
    public double vmVariance(int bus, int lessFactor) {
        int node = circuit.nodeOf(bus);
        double vm = solver.voltages.vm[node];
        for (int f = 0; f < first.length; f++) {
            first[f] = vm * border.response[f][4 * node + SaddleSystem.MAGNITUDE] - (f == lessFactor ? 1 : 0);
        }
        double own = solver.system.inverse(node, SaddleSystem.MAGNITUDE, node, SaddleSystem.MAGNITUDE);
        return Math.max(0, vm * vm * own + border.spread(first, first));
    }

    double vaVariance(int bus) {
        int node = circuit.nodeOf(bus);
        for (int f = 0; f < first.length; f++) {
            first[f] = border.response[f][4 * node + SaddleSystem.ANGLE];
        }
        double own = solver.system.inverse(node, SaddleSystem.ANGLE, node, SaddleSystem.ANGLE);
        return Math.max(0, own + border.spread(first, first));
    }

    /** The variance of a row's quantity. The row keeps its value. */
    double variance(Row row) {
        double value = row.value;
        row.evaluate(solver.factorisedVoltages);
        row.value = value;
        double[] gradient = row.gradient;
        double sum = 0;
        for (int a = 0; a < row.entries(); a++) {
            for (int b = a; b < row.entries(); b++) {
                double entry = solver.system.inverse(row.node(a), a % 2, row.node(b), b % 2);
                sum += (a == b ? 1 : 2) * gradient[a] * gradient[b] * entry;
            }
        }
        for (int f = 0; f < first.length; f++) {
            first[f] = row.change(border.response[f]);
        }
        return Math.max(0, sum + border.spread(first, first));
    }

    void update(Prior prior) {
        solver.system.invertSelected();
        for (int bus = 0; bus < prior.buses(); bus++) {
            if (live(bus)) {
                estimate(bus, circuit.nodeOf(bus));
                weighPrior(prior, bus, circuit.nodeOf(bus));
            }
        }
    }

    /** A node's correction goes to its buses in proportion to their covariances. */
    private void estimate(int bus, int node) {
        int p = 2 * bus, q = p + 1;
        double[] d = injections.covariance;
        double d0 = d[3 * bus], d1 = d[3 * bus + 1], d2 = d[3 * bus + 2];
        double muP = solver.multiplier[2 * node], muQ = solver.multiplier[2 * node + 1];
        injection[p] = injections.mean[p] + d0 * muP + d1 * muQ;
        injection[q] = injections.mean[q] + d1 * muP + d2 * muQ;
        for (int f = 0; f < first.length; f++) {
            double byP = border.response[f][4 * node + P], byQ = border.response[f][4 * node + Q];
            injection[p] += injections.loading[f][p] * border.value[f];
            injection[q] += injections.loading[f][q] * border.value[f];
            first[f] = injections.loading[f][p] + d0 * byP + d1 * byQ;
            second[f] = injections.loading[f][q] + d1 * byP + d2 * byQ;
        }
        double n0 = network(node, P, P), n1 = network(node, P, Q), n2 = network(node, Q, Q);
        variance[p] = Math.max(0, d0 - form(n0, n1, n2, d0, d1, d0, d1) + border.spread(first, first));
        variance[q] = Math.max(0, d2 - form(n0, n1, n2, d1, d2, d1, d2) + border.spread(second, second));
    }

    /** Joins the evidence of the bus's own readings to the network's, which reaches it through A = I − D W. */
    private void weighPrior(Prior prior, int bus, int node) {
        int p = 2 * bus, q = p + 1, at = 3 * bus;
        double[] d = injections.covariance;
        double m0 = injections.precision[at], m1 = injections.precision[at + 1], m2 = injections.precision[at + 2];
        double a00 = 1 - d[at] * injections.weight[p], a01 = -d[at + 1] * injections.weight[q];
        double a10 = -d[at + 1] * injections.weight[p], a11 = 1 - d[at + 2] * injections.weight[q];
        double missP = injections.innovation[p], missQ = injections.innovation[q];
        for (int f = 0; f < first.length; f++) {
            double lp = prior.loading[f][p], lq = prior.loading[f][q];
            double byP = border.response[f][4 * node + P], byQ = border.response[f][4 * node + Q];
            missP -= lp * border.value[f];
            missQ -= lq * border.value[f];
            first[f] = a00 * byP + a10 * byQ - m0 * lp - m1 * lq;
            second[f] = a01 * byP + a11 * byQ - m1 * lp - m2 * lq;
        }
        double muP = solver.multiplier[2 * node], muQ = solver.multiplier[2 * node + 1];
        score[p] = m0 * missP + m1 * missQ + a00 * muP + a10 * muQ;
        score[q] = m1 * missP + m2 * missQ + a01 * muP + a11 * muQ;
        double n0 = network(node, P, P), n1 = network(node, P, Q), n2 = network(node, Q, Q);
        information[at] = Math.max(0, m0 + form(n0, n1, n2, a00, a10, a00, a10) - border.spread(first, first));
        information[at + 1] = m1 + form(n0, n1, n2, a00, a10, a01, a11) - border.spread(first, second);
        information[at + 2] = Math.max(0, m2 + form(n0, n1, n2, a01, a11, a01, a11) - border.spread(second, second));
    }

    /** The precision with which the rest of the network checks a node's injection. */
    private double network(int node, int row, int column) {
        return -solver.system.inverse(node, row, node, column);
    }

    /** The score along a direction in a bus's p and q. */
    public double score(int bus, double p, double q) {
        return p * score[2 * bus] + q * score[2 * bus + 1];
    }

    /** The information along a direction in a bus's p and q. */
    public double information(int bus, double p, double q) {
        return form(information[3 * bus], information[3 * bus + 1], information[3 * bus + 2], p, q, p, q);
    }
}

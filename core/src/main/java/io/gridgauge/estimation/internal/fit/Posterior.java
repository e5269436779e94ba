package io.gridgauge.estimation.internal.fit;

import static io.gridgauge.estimation.internal.sparse.Blocks.form;

import io.gridgauge.estimation.internal.measurement.MeasurementEquation;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.nodes.Phasors;
import io.gridgauge.estimation.internal.sparse.SaddleSystem;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a fit says of each live connection, and what it says against the prior. Arrays are laid out as in {@link Prior}.
 *
 * <p>{@link #score} and {@link #information} are the gradient and curvature of the readings' log likelihood in the
 * connection's prior mean. They sum up every reading of the step, wherever it was taken, so a model of the customer can
 * learn from them as a Kalman filter would from a sensor: {@code x += P Hᵀ score} and {@code P −= P Hᵀ information H P}.
 */
public final class Posterior {
    /** By series. */
    public final double[] injection;

    public final double[] variance;
    public final double[] score;

    /** By series: a doubt that the fit knows nothing of. It is for the caller to fill, and widens the published sigmas. */
    public final double[] addedVariance;

    /** By connection, 2×2. */
    public final double[] information;

    private final NodeLayout layout;
    private final GaussNewton solver;
    private final Injections injections;
    private final Contacts contacts;
    private final Border border;

    /** By factor: how the quantities at hand follow it, and how a connection's two multipliers do. */
    private final double[] first;

    private final double[] second;
    private final double[] byP;
    private final double[] byQ;

    private final double[] checked = new double[4];

    Posterior(GaussNewton solver) {
        this.solver = solver;
        layout = solver.layout;
        injections = solver.injections;
        contacts = solver.contacts;
        border = solver.border;
        injection = solver.power;
        variance = new double[injection.length];
        addedVariance = new double[injection.length];
        score = new double[injection.length];
        information = new double[3 * injection.length / 2];
        first = new double[border.value.length];
        second = new double[first.length];
        byP = new double[first.length];
        byQ = new double[first.length];
    }

    /** Whether power may flow at a connection in this circuit. */
    public boolean live(int connection) {
        return layout.firstContact[connection + 1] > layout.firstContact[connection];
    }

    public double factor(int f) {
        return border.value[f];
    }

    public double factorVariance(int f) {
        return border.covariance.get(f, f);
    }

    /** How far the factors move something that follows them by these amounts. */
    public double shift(double[] byFactor) {
        return Vectors.dot(byFactor, border.value);
    }

    /** The voltage magnitude at a terminal; NaN if it is dead. */
    public double vm(int terminal) {
        return layout.node(terminal) < 0 ? Double.NaN : solver.voltages.magnitude(layout.node(terminal));
    }

    /** The summed weight of the readings of the series itself that were used. */
    public double readWeight(int series) {
        return injections.weight[series];
    }

    /** Whether a meter read the connection, alone or in a sum at its bus. */
    public boolean isRead(int connection) {
        boolean read = readWeight(2 * connection) + readWeight(2 * connection + 1) > 0;
        for (int k = layout.firstContact[connection] + 1; !read && k < layout.firstContact[connection + 1]; k++) {
            int node = layout.contactNode[k];
            read = node < layout.meterNodes && contacts.sumNoise[2 * node] + contacts.sumNoise[2 * node + 1] > 0;
        }
        return read;
    }

    /** How far the fit moved a held voltage from its prior, leaving aside its factor. */
    public double shift(Prior.HeldVoltage held) {
        return vm(held.terminal) - held.magnitude - (held.factor < 0 ? 0 : factor(held.factor));
    }

    /** The variance of that. */
    public double variance(Prior.HeldVoltage held) {
        Arrays.fill(second, 0);
        if (held.factor >= 0) {
            second[held.factor] = -1;
        }
        return vmVariance(held.terminal, second);
    }

    /** The variance of a live terminal's voltage magnitude, plus so much of each factor. */
    public double vmVariance(int terminal, double @Nullable [] plus) {
        int node = layout.node(terminal);
        Phasors v = solver.voltages;
        double size = v.magnitude(node);
        if (layout.polar[node]) {
            return nodeVariance(node, 0, size, plus);
        }
        return size > 0
                ? nodeVariance(node, v.im[node] / size, v.re[node] / size, plus)
                : nodeVariance(node, 0, 1, plus);
    }

    double vaVariance(int terminal) {
        int node = layout.node(terminal);
        Phasors v = solver.voltages;
        double square = Math.max(1e-18, v.re[node] * v.re[node] + v.im[node] * v.im[node]);
        return layout.polar[node]
                ? nodeVariance(node, 1, 0, null)
                : Math.min(Math.PI * Math.PI / 3, nodeVariance(node, v.re[node] / square, -v.im[node] / square, null));
    }

    private double nodeVariance(int node, double byAngle, double byMagnitude, double @Nullable [] plus) {
        for (int f = 0; f < first.length; f++) {
            first[f] = byAngle * border.response[f][4 * node + SaddleSystem.ANGLE]
                    + byMagnitude * border.response[f][4 * node + SaddleSystem.MAGNITUDE]
                    + (plus == null ? 0 : plus[f]);
        }
        return Math.max(0, solver.system.voltageVariance(node, byAngle, byMagnitude) + border.spread(first, first));
    }

    /** The variance of an equation's quantity, less the factors' shift of its target. The equation keeps its value. */
    public double variance(MeasurementEquation equation) {
        double value = equation.value;
        equation.evaluate(solver.factorisedVoltages);
        equation.value = value;
        for (int f = 0; f < first.length; f++) {
            first[f] = equation.change(border.response[f]) - (equation.shift == null ? 0 : equation.shift[f]);
        }
        return Math.max(0, equation.variance(solver.system) + border.spread(first, first));
    }

    void update(Prior prior) {
        solver.system.invertSelected();
        for (int c : layout.active) {
            for (int f = 0; f < first.length; f++) {
                byP[f] = contacts.gather(c, 0, border.response[f]);
                byQ[f] = contacts.gather(c, 1, border.response[f]);
            }
            contacts.precision(c, c, solver.system, checked);
            findVariances(c, checked[0], checked[1], checked[3]);
            double nuP = contacts.gather(c, 0, solver.multiplier), nuQ = contacts.gather(c, 1, solver.multiplier);
            weighPrior(prior, c, checked[0], checked[1], checked[3], nuP, nuQ);
        }
    }

    /** The same as if no network joined them, and only for the connections that are read. */
    void updateWithoutNetwork(Prior prior) {
        Arrays.fill(byP, 0);
        Arrays.fill(byQ, 0);
        for (int c : layout.active) {
            if (readWeight(2 * c) + readWeight(2 * c + 1) > 0) {
                injection[2 * c] = solver.expected(2 * c, 0, 0);
                injection[2 * c + 1] = solver.expected(2 * c + 1, 0, 0);
                findVariances(c, 0, 0, 0);
                weighPrior(prior, c, 0, 0, 0, 0, 0);
            }
        }
    }

    /** The n are the precision with which the rest of the network checks the connection. */
    private void findVariances(int c, double n0, double n1, double n2) {
        int p = 2 * c, q = p + 1;
        double[] d = injections.covariance;
        double d0 = d[3 * c], d1 = d[3 * c + 1], d2 = d[3 * c + 2];
        for (int f = 0; f < first.length; f++) {
            first[f] = injections.loading[f][p] + d0 * byP[f] + d1 * byQ[f];
            second[f] = injections.loading[f][q] + d1 * byP[f] + d2 * byQ[f];
        }
        variance[p] = Math.max(0, d0 - form(n0, n1, n2, d0, d1, d0, d1) + border.spread(first, first));
        variance[q] = Math.max(0, d2 - form(n0, n1, n2, d1, d2, d1, d2) + border.spread(second, second));
    }

    /** Joins the evidence of the connection's own readings to the network's, which reaches it through A = I − D W. */
    private void weighPrior(Prior prior, int c, double n0, double n1, double n2, double nuP, double nuQ) {
        int p = 2 * c, q = p + 1, at = 3 * c;
        double[] d = injections.covariance;
        double m0 = injections.precision[at], m1 = injections.precision[at + 1], m2 = injections.precision[at + 2];
        double a00 = 1 - d[at] * injections.weight[p], a01 = -d[at + 1] * injections.weight[q];
        double a10 = -d[at + 1] * injections.weight[p], a11 = 1 - d[at + 2] * injections.weight[q];
        double missP = injections.innovation[p], missQ = injections.innovation[q];
        for (int f = 0; f < first.length; f++) {
            double lp = prior.loading[f][p], lq = prior.loading[f][q];
            missP -= lp * border.value[f];
            missQ -= lq * border.value[f];
            first[f] = a00 * byP[f] + a10 * byQ[f] - m0 * lp - m1 * lq;
            second[f] = a01 * byP[f] + a11 * byQ[f] - m1 * lp - m2 * lq;
        }
        score[p] = m0 * missP + m1 * missQ + a00 * nuP + a10 * nuQ;
        score[q] = m1 * missP + m2 * missQ + a01 * nuP + a11 * nuQ;
        information[at] = Math.max(0, m0 + form(n0, n1, n2, a00, a10, a00, a10) - border.spread(first, first));
        information[at + 1] = m1 + form(n0, n1, n2, a00, a10, a01, a11) - border.spread(first, second);
        information[at + 2] = Math.max(0, m2 + form(n0, n1, n2, a01, a11, a01, a11) - border.spread(second, second));
    }

    /** The score along a direction in a connection's p and q. */
    public double score(int connection, double p, double q) {
        return p * score[2 * connection] + q * score[2 * connection + 1];
    }

    /** The information along a direction in a connection's p and q. */
    public double information(int connection, double p, double q) {
        int at = 3 * connection;
        return form(information[at], information[at + 1], information[at + 2], p, q, p, q);
    }
}

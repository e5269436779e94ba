package io.gridgauge.estimation.internal.fit;

import io.gridgauge.grid.Complex;

/** The joint posterior of the connections of one bus at a time, from which any weighted sum of their powers follows. */
final class PowerSums {
    /** A complex power, and the variances of its two parts. */
    record Sum(double p, double q, double pVariance, double qVariance) {}

    private final GaussNewton solver;
    private final double[] checked = new double[4];
    private int[] connections = {};

    /** Their series' covariance, in square rows of which the upper triangle is filled; and how each follows the factors. */
    private double[][] covariance = {};

    private double[][] byFactor = {};

    PowerSums(GaussNewton solver) {
        this.solver = solver;
    }

    /** Turns to some connections of one bus, after the posterior's update. */
    void focus(int[] some) {
        connections = some;
        if (covariance.length < 2 * some.length) {
            covariance = new double[2 * some.length][2 * some.length];
            byFactor = new double[2 * some.length][solver.border.value.length];
        }
        double[] d = solver.injections.covariance;
        for (int i = 0; i < some.length; i++) {
            int c = some[i];
            for (int f = 0; f < solver.border.value.length; f++) {
                double byP = solver.contacts.gather(c, 0, solver.border.response[f]);
                double byQ = solver.contacts.gather(c, 1, solver.border.response[f]);
                byFactor[2 * i][f] = solver.injections.loading[f][2 * c] + d[3 * c] * byP + d[3 * c + 1] * byQ;
                byFactor[2 * i + 1][f] =
                        solver.injections.loading[f][2 * c + 1] + d[3 * c + 1] * byP + d[3 * c + 2] * byQ;
            }
            for (int j = 0; j <= i; j++) {
                join(j, i, d);
            }
        }
    }

    /** Adds independent variances, by series, to the connections in focus. */
    void widen(double[] variances) {
        for (int i = 0; i < 2 * connections.length; i++) {
            covariance[i][i] += variances[2 * connections[i / 2] + i % 2];
        }
    }

    /** The block {@code D − D N D} of two connections, with what the factors add. */
    private void join(int i, int j, double[] d) {
        solver.contacts.precision(connections[i], connections[j], solver.system, checked);
        for (int row = 0; row < 2; row++) {
            int u = 3 * connections[i] + row;
            double byP = d[u] * checked[0] + d[u + 1] * checked[2], byQ = d[u] * checked[1] + d[u + 1] * checked[3];
            for (int column = 0; column < 2; column++) {
                int v = 3 * connections[j] + column;
                covariance[2 * i + row][2 * j + column] = (i == j ? d[u + column] : 0)
                        - byP * d[v]
                        - byQ * d[v + 1]
                        + solver.border.spread(byFactor[2 * i + row], byFactor[2 * j + column]);
            }
        }
    }

    /** The sum of the connections' powers, each times its complex share. */
    Sum of(Complex[] shares) {
        double p = 0, q = 0, pVariance = 0, qVariance = 0;
        for (int i = 0; i < connections.length; i++) {
            double re = shares[i].re(), im = shares[i].im();
            p += re * solver.power[2 * connections[i]] - im * solver.power[2 * connections[i] + 1];
            q += im * solver.power[2 * connections[i]] + re * solver.power[2 * connections[i] + 1];
            for (int j = i; j < connections.length && !shares[i].isZero(); j++) {
                double times = i == j ? 1 : 2;
                pVariance += times * form(i, j, re, -im, shares[j].re(), -shares[j].im());
                qVariance += times * form(i, j, im, re, shares[j].im(), shares[j].re());
            }
        }
        return new Sum(p, q, Math.max(0, pVariance), Math.max(0, qVariance));
    }

    private double form(int i, int j, double u0, double u1, double v0, double v1) {
        double[] ofP = covariance[2 * i], ofQ = covariance[2 * i + 1];
        return u0 * (ofP[2 * j] * v0 + ofP[2 * j + 1] * v1) + u1 * (ofQ[2 * j] * v0 + ofQ[2 * j + 1] * v1);
    }
}

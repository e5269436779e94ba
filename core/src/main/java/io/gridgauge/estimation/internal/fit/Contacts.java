package io.gridgauge.estimation.internal.fit;

import static io.gridgauge.estimation.internal.sparse.SaddleSystem.P;
import static io.gridgauge.estimation.internal.sparse.SaddleSystem.Q;

import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.nodes.NodeLayout.Share;
import io.gridgauge.estimation.internal.nodes.Phasors;
import io.gridgauge.estimation.internal.sparse.Blocks;
import io.gridgauge.estimation.internal.sparse.SaddleSystem;
import io.gridgauge.grid.Complex;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the connections' powers enter the nodes' balances: at each contact, a real 2×2 matrix T takes a connection's p
 * and q to the node's. It is the identity for a connection to ground, and otherwise follows the voltages. At a meter
 * node, the row of a sum that is not read is zero.
 */
final class Contacts {
    /** By series of the meter nodes: the reading, and its variance, which is 0 where there is none. */
    final double[] sumValue;

    final double[] sumNoise;

    private final NodeLayout layout;
    private final int[] first;
    private final int[] node;
    private final double[] t;

    /** By connection: whether it has one contact, whose T is the identity. */
    private final boolean[] plain;

    /** The active connections that are not plain. */
    final int[] coupled;

    /** Working memory: some nodes, and a direction in their p and q. */
    private int[] reached = {};

    private double[] pulls = {};

    Contacts(NodeLayout layout) {
        this.layout = layout;
        first = layout.firstContact;
        node = layout.contactNode;
        sumValue = new double[2 * layout.meterNodes];
        sumNoise = new double[2 * layout.meterNodes];
        plain = new boolean[first.length - 1];
        for (int c : layout.active) {
            plain[c] = first[c + 1] == first[c] + 1 && layout.contactShare[first[c]] == Share.WHOLE;
        }
        coupled = Arrays.stream(layout.active).filter(c -> !plain[c]).toArray();
        t = new double[coupled.length == 0 ? 0 : 4 * node.length];
    }

    void read(List<Meter> meters) {
        Arrays.fill(sumValue, 0);
        Arrays.fill(sumNoise, 0);
        for (Meter meter : layout.meterNodes == 0 ? List.<Meter>of() : meters) {
            int s = meter.place.sum();
            if (s >= 0 && meter.used()) {
                double gain = sumNoise[s] == 0 ? 1 : sumNoise[s] / (sumNoise[s] + meter.noise);
                sumValue[s] += gain * (meter.target() - sumValue[s]);
                sumNoise[s] = gain * meter.noise;
            }
        }
    }

    void follow(Phasors voltages) {
        for (int c : coupled) {
            for (int k = first[c]; k < first[c + 1]; k++) {
                Complex share = share(c, k, voltages);
                boolean sum = node[k] < layout.meterNodes;
                double onP = sum && sumNoise[2 * node[k]] == 0 ? 0 : 1;
                double onQ = sum && sumNoise[2 * node[k] + 1] == 0 ? 0 : 1;
                t[4 * k] = onP * share.re();
                t[4 * k + 1] = -onP * share.im();
                t[4 * k + 2] = onQ * share.im();
                t[4 * k + 3] = onQ * share.re();
            }
        }
    }

    /** The complex share of a connection's power that one of its contacts takes. */
    Complex share(int connection, int contact, Phasors v) {
        Share kind = layout.contactShare[contact];
        if (kind == Share.WHOLE) {
            return Complex.ONE;
        }
        int from = layout.node(layout.connections.from(connection)),
                to = layout.node(layout.connections.to(connection));
        int end = kind == Share.FROM_END || kind == Share.FROM_WATTMETER ? from : to;
        Complex own = new Complex(v.scaleRe(end), v.scaleIm(end));
        if (kind == Share.FROM_WATTMETER || kind == Share.TO_WATTMETER) {
            int neutral = layout.node(layout.terminals.neutral(layout.connections.bus(connection)));
            own = new Complex(v.re(end) - v.re(neutral), v.im(end) - v.im(neutral));
        }
        return own.times(end == from ? 1 : -1).over(new Complex(v.re(from) - v.re(to), v.im(from) - v.im(to)));
    }

    /** Adds T times a connection's p and q to the balances in a vector of the system's unknowns. */
    void scatter(int connection, double p, double q, double[] vector) {
        if (plain[connection]) {
            vector[4 * node[first[connection]] + P] += p;
            vector[4 * node[first[connection]] + Q] += q;
            return;
        }
        for (int k = first[connection]; k < first[connection + 1]; k++) {
            vector[4 * node[k] + P] += t[4 * k] * p + t[4 * k + 1] * q;
            vector[4 * node[k] + Q] += t[4 * k + 2] * p + t[4 * k + 3] * q;
        }
    }

    /** The p (part 0) or q (part 1) of Tᵀ times the multipliers in a vector of the system's unknowns. */
    double gather(int connection, int part, double[] vector) {
        if (plain[connection]) {
            return vector[4 * node[first[connection]] + P + part];
        }
        double sum = 0;
        for (int k = first[connection]; k < first[connection + 1]; k++) {
            sum += t[4 * k + part] * vector[4 * node[k] + P] + t[4 * k + 2 + part] * vector[4 * node[k] + Q];
        }
        return sum;
    }

    /** Subtracts T C Tᵀ from the system, for a connection's covariance C. */
    void addCovariance(int connection, double pp, double pq, double qq, SaddleSystem system) {
        if (plain[connection]) {
            system.addCovariance(node[first[connection]], pp, pq, qq);
            return;
        }
        for (int a = 2 * first[connection]; a < 2 * first[connection + 1]; a++) {
            for (int b = a; b < 2 * first[connection + 1]; b++) {
                double entry = Blocks.form(pp, pq, qq, t[2 * a], t[2 * a + 1], t[2 * b], t[2 * b + 1]);
                system.add(node[a / 2], P + a % 2, node[b / 2], P + b % 2, -entry);
            }
        }
    }

    /**
     * Adds what a connection between two nodes gives to the Jacobian, since its shares follow their voltages: to the
     * optimality conditions in {@code step}, and to the system if there is one.
     */
    void addJacobian(int connection, Complex power, double[] multiplier, double[] step, @Nullable SaddleSystem system) {
        int ends = first[connection];
        while (ends < first[connection + 1] && node[ends] >= layout.meterNodes) {
            ends++;
        }
        for (int a = first[connection]; a < ends; a++) {
            Complex taken = power.times(new Complex(t[4 * a], t[4 * a + 2]));
            for (int b = first[connection]; b < ends; b++) {
                Complex by =
                        taken.times(new Complex(t[4 * b] - (a == b && layout.polar[node[a]] ? 1 : 0), t[4 * b + 2]));
                double muP = multiplier[4 * node[a] + P], muQ = multiplier[4 * node[a] + Q];
                step[4 * node[b] + SaddleSystem.ANGLE] -= by.re() * muQ - by.im() * muP;
                step[4 * node[b] + SaddleSystem.MAGNITUDE] -= by.re() * muP + by.im() * muQ;
                if (system != null) {
                    system.addJacobian(node[a], node[b], -by.im(), by.re(), by.re(), by.im());
                }
            }
        }
    }

    /** The precision with which the readings elsewhere check one series against another of the same bus. */
    double precision(int series, int other, SaddleSystem system) {
        int c = series / 2, d = other / 2;
        if (plain[c] && plain[d]) {
            return -system.inverse(node[first[c]], P + series % 2, node[first[d]], P + other % 2);
        }
        double sum = 0;
        for (int a = 2 * first[c]; a < 2 * first[c + 1]; a++) {
            for (int b = 2 * first[d]; b < 2 * first[d + 1]; b++) {
                double both = entry(c, a, series % 2) * entry(d, b, other % 2);
                sum -= both == 0 ? 0 : both * system.inverse(node[a / 2], P + a % 2, node[b / 2], P + b % 2);
            }
        }
        return sum;
    }

    /** The same along a direction in the p and q of several connections of one bus, which share a few nodes. */
    double precision(int[] connections, double[] direction, SaddleSystem system) {
        int count = 0;
        for (int i = 0; i < connections.length; i++) {
            int c = connections[i];
            double p = direction[2 * i], q = direction[2 * i + 1];
            for (int k = first[c]; k < first[c + 1] && (p != 0 || q != 0); k++) {
                int at = 0;
                while (at < count && reached[at] != node[k]) {
                    at++;
                }
                if (at == count) {
                    if (count == reached.length) {
                        reached = Arrays.copyOf(reached, 2 * count + 1);
                        pulls = Arrays.copyOf(pulls, 2 * reached.length);
                    }
                    reached[count++] = node[k];
                    pulls[2 * at] = pulls[2 * at + 1] = 0;
                }
                pulls[2 * at] += entry(c, 2 * k, 0) * p + entry(c, 2 * k, 1) * q;
                pulls[2 * at + 1] += entry(c, 2 * k + 1, 0) * p + entry(c, 2 * k + 1, 1) * q;
            }
        }
        double sum = 0;
        for (int a = 0; a < 2 * count; a++) {
            for (int b = a; b < 2 * count && pulls[a] != 0; b++) {
                double both = (a == b ? 1 : 2) * pulls[a] * pulls[b];
                sum -= both == 0 ? 0 : both * system.inverse(reached[a / 2], P + a % 2, reached[b / 2], P + b % 2);
            }
        }
        return sum;
    }

    /** An entry of T, whose rows are numbered on through all contacts. */
    private double entry(int connection, int row, int column) {
        if (plain[connection]) {
            return row % 2 == column ? 1 : 0;
        }
        return t[2 * row + column];
    }
}

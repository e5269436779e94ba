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

    private final double[] part = new double[4];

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
        for (int k = 0; k < t.length; k += 4) {
            t[k] = t[k + 3] = 1;
        }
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
            for (int b = a; b < 2 * first[connection + 1] && counts(a / 2); b++) {
                if (counts(b / 2)) {
                    double entry = Blocks.form(pp, pq, qq, t[2 * a], t[2 * a + 1], t[2 * b], t[2 * b + 1]);
                    system.add(node[a / 2], P + a % 2, node[b / 2], P + b % 2, -entry);
                }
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

    /** Writes, row by row, the 2×2 precision with which the readings elsewhere check one connection against another of its bus. */
    void precision(int c, int d, SaddleSystem system, double[] precision) {
        if (plain[c] && plain[d]) {
            system.multiplierInverse(node[first[c]], node[first[d]], precision);
            for (int k = 0; k < 4; k++) {
                precision[k] = -precision[k];
            }
            return;
        }
        Arrays.fill(precision, 0);
        for (int a = first[c]; a < first[c + 1]; a++) {
            for (int b = first[d]; b < first[d + 1] && counts(a); b++) {
                if (counts(b)) {
                    system.multiplierInverse(node[a], node[b], part);
                    for (int column = 0; column < 2; column++) {
                        double byP = part[0] * t[4 * b + column] + part[1] * t[4 * b + 2 + column];
                        double byQ = part[2] * t[4 * b + column] + part[3] * t[4 * b + 2 + column];
                        precision[column] -= t[4 * a] * byP + t[4 * a + 2] * byQ;
                        precision[2 + column] -= t[4 * a + 1] * byP + t[4 * a + 3] * byQ;
                    }
                }
            }
        }
    }

    /** Whether a contact's T is anything but zero, as it is at a meter node that was not read. */
    private boolean counts(int contact) {
        int at = node[contact];
        return at >= layout.meterNodes || sumNoise[2 * at] + sumNoise[2 * at + 1] > 0;
    }
}

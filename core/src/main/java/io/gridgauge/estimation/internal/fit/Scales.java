package io.gridgauge.estimation.internal.fit;

import static io.gridgauge.estimation.internal.sparse.SaddleSystem.ANGLE;
import static io.gridgauge.estimation.internal.sparse.SaddleSystem.MAGNITUDE;
import static io.gridgauge.estimation.internal.sparse.SaddleSystem.P;
import static io.gridgauge.estimation.internal.sparse.SaddleSystem.Q;

import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.nodes.Phasors;
import java.util.Arrays;

/**
 * Keeps an old factorisation exact in the admittances.
 *
 * <p>A polar node's unknowns are changes over its voltage, and its balance is one of currents times that voltage. Both
 * scales move with each step. Across a switch, or into an ungrounded part, the least disagreement between them and the
 * factorisation would be magnified a millionfold. So vectors are carried from one scale to the other.
 */
final class Scales {
    /** A covariance is lopsided if its determinant is below this share of its squared trace. */
    private static final double LOPSIDED = 1e-5;

    private final NodeLayout layout;

    /**
     * By node: 1 if its balance turns with its voltage, or 0 if a lopsided covariance forbids that. Where p is unknown
     * and q is read, a turn would leak q's multiplier into p's, and that is magnified even more.
     */
    private final byte[] turns;

    Scales(NodeLayout layout) {
        this.layout = layout;
        turns = new byte[layout.size];
    }

    void restart(Injections injections) {
        Arrays.fill(turns, (byte) 1);
        for (int c : layout.active) {
            double pp = injections.covariance[3 * c],
                    pq = injections.covariance[3 * c + 1],
                    qq = injections.covariance[3 * c + 2];
            if (pp * qq - pq * pq < LOPSIDED * (pp + qq) * (pp + qq)) {
                for (int k = layout.firstContact[c]; k < layout.firstContact[c + 1]; k++) {
                    turns[layout.contactNode[k]] = 0;
                }
            }
        }
    }

    boolean turns(int node) {
        return turns[node] != 0;
    }

    void residualToOld(double[] residual, Phasors now, Phasors old) {
        carry(residual, now, old, -1);
    }

    void stepToNew(double[] step, Phasors now, Phasors old) {
        carry(step, now, old, 1);
    }

    private void carry(double[] vector, Phasors now, Phasors old, int sense) {
        for (int i = layout.meterNodes; i < layout.size; i++) {
            if (layout.polar[i]) {
                double scale = 1 / (now.re[i] * now.re[i] + now.im[i] * now.im[i]);
                double re = scale * (old.re[i] * now.re[i] + old.im[i] * now.im[i]);
                double im = sense * scale * (old.im[i] * now.re[i] - old.re[i] * now.im[i]);
                multiply(vector, 4 * i + MAGNITUDE, 4 * i + ANGLE, re, im);
                multiply(vector, 4 * i + P, 4 * i + Q, re, -turns[i] * im);
            }
        }
    }

    /** The voltages have taken a share of a step. The multipliers shrink by as much as their balances have grown. */
    void follow(double[] multiplier, double[] step, double share) {
        for (int i = layout.meterNodes; i < layout.size; i++) {
            if (layout.polar[i]) {
                double re = 1 + share * step[4 * i + MAGNITUDE], im = share * step[4 * i + ANGLE];
                double scale = 1 / (re * re + im * im);
                multiply(multiplier, 4 * i + P, 4 * i + Q, scale * re, turns[i] * scale * im);
            }
        }
    }

    /** Multiplies the complex number that two entries of a vector make. */
    private static void multiply(double[] vector, int re, int im, double byRe, double byIm) {
        double old = vector[re];
        vector[re] = old * byRe - vector[im] * byIm;
        vector[im] = old * byIm + vector[im] * byRe;
    }
}

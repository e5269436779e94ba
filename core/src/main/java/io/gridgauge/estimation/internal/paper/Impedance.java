package io.gridgauge.estimation.internal.paper;

import io.gridgauge.grid.internal.Admittance;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.FactorPattern;

/**
 * The inverse of Y_LL, the admittance among the nodes that are not held by a source. The inverse is dense, so it is
 * applied through the sparse factors Y_LL = LDU, at a cost linear in a radial feeder's size. A held node's row and
 * column of the inverse are zero.
 */
final class Impedance {
    /** Complex numbers, as two arrays. */
    static final class Phasors {
        final double[] re;
        final double[] im;

        Phasors(int length) {
            re = new double[length];
            im = new double[length];
        }

        void set(int i, double real, double imaginary) {
            re[i] = real;
            im[i] = imaginary;
        }

        /** this[i] −= a[j] · b[k]. */
        void subtractProduct(int i, Phasors a, int j, Phasors b, int k) {
            re[i] -= a.re[j] * b.re[k] - a.im[j] * b.im[k];
            im[i] -= a.re[j] * b.im[k] + a.im[j] * b.re[k];
        }

        void multiply(int i, double real, double imaginary) {
            set(i, re[i] * real - im[i] * imaginary, re[i] * imaginary + im[i] * real);
        }
    }

    private final FactorPattern pattern;

    /** The node of each entry of the pattern; {@code pattern.later()} has the other. */
    private final int[] earlier;

    private final Phasors lower;
    private final Phasors upper;
    private final Phasors inversePivot;

    Impedance(Circuit circuit, boolean[] held) {
        pattern = circuit.factor();
        earlier = new int[pattern.start()[held.length]];
        lower = new Phasors(earlier.length);
        upper = new Phasors(earlier.length);
        inversePivot = new Phasors(held.length);
        load(circuit.admittance(), held);
        for (int node = 0; node < held.length; node++) {
            if (!held[node]) {
                eliminate(node);
            }
        }
    }

    private void load(Admittance y, boolean[] held) {
        for (int row = 0; row < held.length; row++) {
            for (int e = pattern.start()[row]; e < pattern.start()[row + 1]; e++) {
                earlier[e] = row;
            }
            for (int e = y.rowStart()[row]; e < y.rowStart()[row + 1]; e++) {
                int column = y.column()[e];
                if (!held[row] && !held[column]) {
                    part(row, column).set(position(row, column), y.g()[e], y.b()[e]);
                }
            }
        }
    }

    private Phasors part(int row, int column) {
        return row == column ? inversePivot : row > column ? lower : upper;
    }

    private int position(int row, int column) {
        return row == column ? row : pattern.entry(Math.min(row, column), Math.max(row, column));
    }

    private void eliminate(int node) {
        double square = inversePivot.re[node] * inversePivot.re[node] + inversePivot.im[node] * inversePivot.im[node];
        double re = inversePivot.re[node] / square;
        double im = -inversePivot.im[node] / square;
        inversePivot.set(node, re, im);
        int first = pattern.start()[node];
        int end = pattern.start()[node + 1];
        for (int e = first; e < end; e++) {
            lower.multiply(e, re, im);
            for (int f = first; f < end; f++) {
                int row = pattern.later()[e];
                int column = pattern.later()[f];
                part(row, column).subtractProduct(position(row, column), lower, e, upper, f);
            }
        }
        for (int e = first; e < end; e++) {
            upper.multiply(e, re, im);
        }
    }

    /** Turns currents injected at the nodes into the voltages that they add. */
    void apply(Phasors x) {
        solve(lower, upper, x);
    }

    /** Applies the transpose, without conjugation. It differs from the inverse itself where a phase is shifted. */
    void applyTransposed(Phasors x) {
        solve(upper, lower, x);
    }

    private void solve(Phasors forward, Phasors backward, Phasors x) {
        int[] later = pattern.later();
        for (int e = 0; e < earlier.length; e++) {
            x.subtractProduct(later[e], forward, e, x, earlier[e]);
        }
        for (int node = 0; node < x.re.length; node++) {
            x.multiply(node, inversePivot.re[node], inversePivot.im[node]);
        }
        for (int e = earlier.length - 1; e >= 0; e--) {
            x.subtractProduct(earlier[e], backward, e, x, later[e]);
        }
    }
}

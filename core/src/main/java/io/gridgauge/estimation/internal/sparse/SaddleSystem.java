package io.gridgauge.estimation.internal.sparse;

import static io.gridgauge.estimation.internal.sparse.Blocks.SIZE;

import java.util.Arrays;

/**
 * Hachtel's augmented system {@code K = [G Jᵀ; J −D]} of weighted least squares, with four unknowns to a node: the changes in
 * angle and in log magnitude, and the multipliers of p and q.
 *
 * <p>K has the admittance's pattern in 4×4 blocks, so a radial feeder factorises without fill. Unlike the normal
 * equations it never squares J, and an exact injection is just {@code D = 0}. Only the upper triangle is stored.
 */
public final class SaddleSystem {
    public static final int ANGLE = 0;
    public static final int MAGNITUDE = 1;
    public static final int P = 2;
    public static final int Q = 3;

    private final int nodes;
    private final int[] start;
    private final int[] later;

    /** K by blocks, the diagonal ones first. Factorising leaves the inverse pivots in their place. */
    private final double[] matrix;

    /** For each block above the diagonal, minus the inverse pivot of its row times the block. */
    private final double[] factor;

    /** For each such block: whether it is zero, as at a meter node that was not read. */
    private final boolean[] zero;

    private final double[] inverse;
    private final double[] scratch = new double[SIZE];

    /** Node i's later neighbours, fill included, are {@code later[start[i] .. start[i + 1])}, sorted. */
    public SaddleSystem(int nodes, int[] start, int[] later) {
        this.nodes = nodes;
        this.start = start;
        this.later = later;
        matrix = new double[SIZE * (nodes + start[nodes])];
        factor = new double[SIZE * start[nodes]];
        zero = new boolean[start[nodes]];
        inverse = new double[matrix.length];
    }

    public void clear() {
        Arrays.fill(matrix, 0);
    }

    /** Adds to the entry of K in row r of node i and column c of node j, and to its mirror image. */
    public void add(int i, int r, int j, int c, double value) {
        matrix[entry(i, r, j, c)] += value;
    }

    /** Adds the derivatives of node i's p and q by node j's angle and log magnitude to J. */
    public void addJacobian(int i, int j, double pByAngle, double pByMagnitude, double qByAngle, double qByMagnitude) {
        if (j <= i) {
            int at = block(j, i);
            matrix[at + 4 * ANGLE + P] += pByAngle;
            matrix[at + 4 * ANGLE + Q] += qByAngle;
            matrix[at + 4 * MAGNITUDE + P] += pByMagnitude;
            matrix[at + 4 * MAGNITUDE + Q] += qByMagnitude;
        } else {
            int at = block(i, j);
            matrix[at + 4 * P + ANGLE] += pByAngle;
            matrix[at + 4 * P + MAGNITUDE] += pByMagnitude;
            matrix[at + 4 * Q + ANGLE] += qByAngle;
            matrix[at + 4 * Q + MAGNITUDE] += qByMagnitude;
        }
    }

    /** Adds the covariance of a node's injection to D. */
    public void addCovariance(int i, double pp, double pq, double qq) {
        matrix[SIZE * i + 4 * P + P] -= pp;
        matrix[SIZE * i + 4 * P + Q] -= pq;
        matrix[SIZE * i + 4 * Q + Q] -= qq;
    }

    /** Block LDLᵀ in the nodes' own order. Returns false if K is singular. */
    public boolean factorise() {
        Arrays.fill(factor, 0);
        for (int i = 0; i < nodes; i++) {
            if (!Blocks.invertSaddle(matrix, SIZE * i)) {
                return false;
            }
            for (int e = start[i]; e < start[i + 1]; e++) {
                int original = SIZE * (nodes + e);
                zero[e] = Blocks.isZero(matrix, original);
                if (zero[e]) {
                    continue;
                }
                Blocks.subtractProduct(factor, SIZE * e, matrix, SIZE * i, 4, 1, matrix, original);
                for (int k = 0; k < SIZE; k++) {
                    scratch[k] = -matrix[original + k];
                }
                for (int f = start[i]; f <= e; f++) {
                    if (!zero[f]) {
                        Blocks.subtractProduct(matrix, block(later[f], later[e]), factor, SIZE * f, 1, 4, scratch, 0);
                    }
                }
            }
        }
        return true;
    }

    /** Replaces x by K⁻¹x. */
    public void solve(double[] x) {
        for (int i = 0; i < nodes; i++) {
            for (int e = start[i]; e < start[i + 1]; e++) {
                Blocks.addTransposedProduct(x, 4 * later[e], factor, SIZE * e, 4 * i);
            }
        }
        for (int i = nodes - 1; i >= 0; i--) {
            Blocks.multiply(x, 4 * i, matrix, SIZE * i);
            for (int e = start[i]; e < start[i + 1]; e++) {
                Blocks.addProduct(x, 4 * i, factor, SIZE * e, 4 * later[e]);
            }
        }
    }

    /** Finds the entries of K⁻¹ on the factor's pattern by Takahashi's recurrence, at the price of a factorisation. */
    public void invertSelected() {
        System.arraycopy(matrix, 0, inverse, 0, SIZE * nodes);
        Arrays.fill(inverse, SIZE * nodes, inverse.length, 0);
        for (int i = nodes - 1; i >= 0; i--) {
            for (int e = start[i]; e < start[i + 1]; e++) {
                int target = SIZE * (nodes + e);
                for (int f = start[i]; f < start[i + 1]; f++) {
                    if (zero[f]) {
                        continue;
                    }
                    if (f <= e) {
                        Blocks.subtractProduct(
                                inverse, target, factor, SIZE * f, 4, 1, inverse, block(later[f], later[e]));
                    } else {
                        Blocks.transpose(inverse, block(later[e], later[f]), scratch);
                        Blocks.subtractProduct(inverse, target, factor, SIZE * f, 4, 1, scratch, 0);
                    }
                }
                Blocks.transpose(inverse, target, scratch);
                Blocks.subtractProduct(inverse, SIZE * i, factor, SIZE * e, 4, 1, scratch, 0);
                for (int k = target; k < target + SIZE; k++) {
                    inverse[k] = -inverse[k];
                }
            }
        }
    }

    /** An entry of K⁻¹, for one node or two neighbours, after {@link #invertSelected}. */
    public double inverse(int i, int r, int j, int c) {
        return inverse[entry(i, r, j, c)];
    }

    /** The variance of a combination of one node's two voltage unknowns, after {@link #invertSelected}. */
    public double voltageVariance(int i, double byAngle, double byMagnitude) {
        int at = SIZE * i;
        return Blocks.form(inverse[at], inverse[at + 1], inverse[at + 5], byAngle, byMagnitude, byAngle, byMagnitude);
    }

    private int entry(int i, int r, int j, int c) {
        return i < j || (i == j && r <= c) ? block(i, j) + 4 * r + c : block(j, i) + 4 * c + r;
    }

    private int block(int i, int j) {
        if (i == j) {
            return SIZE * i;
        }
        int e = start[i];
        while (later[e] != j) {
            e++;
        }
        return SIZE * (nodes + e);
    }
}

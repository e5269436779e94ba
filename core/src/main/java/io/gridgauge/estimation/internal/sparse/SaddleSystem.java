package io.gridgauge.estimation.internal.sparse;

import static io.gridgauge.estimation.internal.sparse.Blocks.SIZE;

import java.util.Arrays;
import java.util.stream.IntStream;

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

    /** K by blocks, the diagonal ones first. Factorising uses it up, and the selected inverse then takes its place. */
    private final double[] matrix;

    private final double[] inversePivots;

    /** For each block above the diagonal, minus the inverse pivot of its row times the block. */
    private final double[] factor;

    /** For each such block: whether it is zero, as at a meter node that was not read. */
    private final boolean[] zero;

    /** For each node, and each pair {@code f <= e} of its later neighbours by e and then f: the block between the two. */
    private final int[] between;

    private final int[] firstPair;

    /** Node i's later neighbours, fill included, are {@code later[start[i] .. start[i + 1])}, sorted. */
    public SaddleSystem(int nodes, int[] start, int[] later) {
        this.nodes = nodes;
        this.start = start;
        this.later = later;
        matrix = new double[SIZE * (nodes + start[nodes])];
        factor = new double[SIZE * start[nodes]];
        zero = new boolean[start[nodes]];
        inversePivots = new double[SIZE * nodes];
        firstPair = new int[nodes + 1];
        IntStream.Builder blocks = IntStream.builder();
        for (int i = 0; i < nodes; i++) {
            for (int e = start[i]; e < start[i + 1]; e++) {
                for (int f = start[i]; f <= e; f++) {
                    blocks.add(block(later[f], later[e]));
                }
            }
            firstPair[i + 1] = firstPair[i] + pairs(start[i + 1] - start[i]);
        }
        between = blocks.build().toArray();
    }

    private static int pairs(int neighbours) {
        return neighbours * (neighbours + 1) / 2;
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
        for (int i = 0; i < nodes; i++) {
            if (!Blocks.invertSaddle(matrix, SIZE * i)) {
                return false;
            }
            System.arraycopy(matrix, SIZE * i, inversePivots, SIZE * i, SIZE);
            for (int e = start[i]; e < start[i + 1]; e++) {
                int original = SIZE * (nodes + e), pair = firstPair[i] + pairs(e - start[i]);
                zero[e] = Blocks.isZero(matrix, original);
                if (!zero[e]) {
                    Blocks.setNegatedProduct(factor, SIZE * e, matrix, SIZE * i, original);
                    for (int f = start[i]; f < e; f++) {
                        if (!zero[f]) {
                            Blocks.addProduct(matrix, between[pair + f - start[i]], factor, SIZE * f, 1, 4, original);
                        }
                    }
                    Blocks.addUpperProduct(matrix, SIZE * later[e], factor, SIZE * e, original);
                }
            }
        }
        return true;
    }

    /** Replaces x by K⁻¹x. */
    public void solve(double[] x) {
        for (int i = 0; i < nodes; i++) {
            for (int e = start[i]; e < start[i + 1]; e++) {
                if (!zero[e]) {
                    Blocks.addTransposedImage(x, 4 * later[e], factor, SIZE * e, 4 * i);
                }
            }
        }
        for (int i = nodes - 1; i >= 0; i--) {
            Blocks.multiply(x, 4 * i, inversePivots, SIZE * i);
            for (int e = start[i]; e < start[i + 1]; e++) {
                if (!zero[e]) {
                    Blocks.addImage(x, 4 * i, factor, SIZE * e, 4 * later[e]);
                }
            }
        }
    }

    /** Finds the entries of K⁻¹ on the factor's pattern by Takahashi's recurrence, at the price of a factorisation. */
    public void invertSelected() {
        for (int i = nodes - 1; i >= 0; i--) {
            System.arraycopy(inversePivots, SIZE * i, matrix, SIZE * i, SIZE);
            Arrays.fill(matrix, SIZE * (nodes + start[i]), SIZE * (nodes + start[i + 1]), 0);
            for (int e = start[i], pair = firstPair[i]; e < start[i + 1]; e++) {
                for (int f = start[i]; f <= e; f++, pair++) {
                    if (!zero[f]) {
                        Blocks.addProduct(matrix, SIZE * (nodes + e), factor, SIZE * f, 4, 1, between[pair]);
                    }
                    if (!zero[e] && f < e) {
                        Blocks.addProductWithTransposed(matrix, SIZE * (nodes + f), factor, SIZE * e, between[pair]);
                    }
                }
            }
            for (int e = start[i]; e < start[i + 1]; e++) {
                if (!zero[e]) {
                    Blocks.addProductWithTransposed(matrix, SIZE * i, factor, SIZE * e, SIZE * (nodes + e));
                }
            }
        }
    }

    /** The variance of a combination of the voltage unknowns of some neighbours, ascending, after {@link #invertSelected}. */
    public double voltageVariance(int[] neighbours, double[] gradient) {
        double sum = 0;
        for (int a = 0; a < neighbours.length; a++) {
            double u = gradient[2 * a], v = gradient[2 * a + 1];
            sum += voltageVariance(neighbours[a], u, v);
            for (int b = a + 1; b < neighbours.length; b++) {
                int at = block(neighbours[a], neighbours[b]);
                sum += 2
                        * (gradient[2 * b] * (u * matrix[at] + v * matrix[at + 4])
                                + gradient[2 * b + 1] * (u * matrix[at + 1] + v * matrix[at + 5]));
            }
        }
        return sum;
    }

    /** Writes, row by row, the 2×2 part of K⁻¹ between the multipliers of one node and those of itself or a neighbour. */
    public void multiplierInverse(int i, int j, double[] part) {
        int at = block(Math.min(i, j), Math.max(i, j)) + 4 * P + P;
        part[0] = matrix[at];
        part[1] = matrix[at + (i <= j ? 1 : 4)];
        part[2] = matrix[at + (i < j ? 4 : 1)];
        part[3] = matrix[at + 5];
    }

    /** The variance of a combination of one node's two voltage unknowns, after {@link #invertSelected}. */
    public double voltageVariance(int i, double byAngle, double byMagnitude) {
        int at = SIZE * i;
        return Blocks.form(matrix[at], matrix[at + 1], matrix[at + 5], byAngle, byMagnitude, byAngle, byMagnitude);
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

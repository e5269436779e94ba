package io.gridgauge.estimation.internal.sparse;

/** Arithmetic on row-major 4×4 blocks, each named by an array and the offset of its first entry. */
public final class Blocks {
    static final int SIZE = 16;

    private Blocks() {}

    /**
     * Inverts the symmetric block {@code [G Jᵀ; J −D]} in place, for positive semidefinite G and D.
     *
     * <p>Its entries span twenty orders of magnitude, and any one of G, J and D may be singular. Written with 2×2
     * adjugates, the determinant is a sum of three terms that are never negative, so no pivoting or scaling is needed.
     *
     * @return false if the block is singular or not finite
     */
    static boolean invertSaddle(double[] k, int at) {
        double g0 = k[at], g1 = k[at + 1], g2 = k[at + 5];
        double j00 = k[at + 2], j01 = k[at + 6], j10 = k[at + 3], j11 = k[at + 7];
        double d0 = -k[at + 10], d1 = -k[at + 11], d2 = -k[at + 15];
        double detG = g0 * g2 - g1 * g1, detD = d0 * d2 - d1 * d1, detJ = j00 * j11 - j01 * j10;

        // x = adj(G) Jᵀ adj(D)
        double a00 = g2 * j00 - g1 * j01, a01 = g2 * j10 - g1 * j11;
        double a10 = g0 * j01 - g1 * j00, a11 = g0 * j11 - g1 * j10;
        double x00 = a00 * d2 - a01 * d1, x01 = a01 * d0 - a00 * d1;
        double x10 = a10 * d2 - a11 * d1, x11 = a11 * d0 - a10 * d1;
        double det = detG * detD + (x00 * j00 + x01 * j10 + x10 * j01 + x11 * j11) + detJ * detJ;
        double s = 1 / det;

        k[at] = s * (detD * g2 + form(d0, d1, d2, j11, -j01, j11, -j01));
        k[at + 1] = k[at + 4] = s * (-detD * g1 + form(d0, d1, d2, j11, -j01, -j10, j00));
        k[at + 5] = s * (detD * g0 + form(d0, d1, d2, -j10, j00, -j10, j00));
        k[at + 2] = k[at + 8] = s * (x00 + detJ * j11);
        k[at + 3] = k[at + 12] = s * (x01 - detJ * j01);
        k[at + 6] = k[at + 9] = s * (x10 - detJ * j10);
        k[at + 7] = k[at + 13] = s * (x11 + detJ * j00);
        k[at + 10] = -s * (detG * d2 + form(g0, g1, g2, j11, -j10, j11, -j10));
        k[at + 11] = k[at + 14] = -s * (-detG * d1 + form(g0, g1, g2, j11, -j10, -j01, j00));
        k[at + 15] = -s * (detG * d0 + form(g0, g1, g2, -j01, j00, -j01, j00));
        return Double.isFinite(s) && Double.isFinite(det);
    }

    /** uᵀ S v, for the symmetric 2×2 matrix {@code S = [s0 s1; s1 s2]}. */
    public static double form(double s0, double s1, double s2, double u0, double u1, double v0, double v1) {
        return u0 * (s0 * v0 + s1 * v1) + u1 * (s1 * v0 + s2 * v1);
    }

    /** C −= A B, where A(r, c) is {@code a[at + r * rowStep + c * columnStep]}: steps (4, 1), or (1, 4) for Aᵀ. */
    static void subtractProduct(
            double[] c, int cAt, double[] a, int aAt, int rowStep, int columnStep, double[] b, int bAt) {
        double b00 = b[bAt], b01 = b[bAt + 1], b02 = b[bAt + 2], b03 = b[bAt + 3];
        double b10 = b[bAt + 4], b11 = b[bAt + 5], b12 = b[bAt + 6], b13 = b[bAt + 7];
        double b20 = b[bAt + 8], b21 = b[bAt + 9], b22 = b[bAt + 10], b23 = b[bAt + 11];
        double b30 = b[bAt + 12], b31 = b[bAt + 13], b32 = b[bAt + 14], b33 = b[bAt + 15];
        for (int row = 0; row < 4; row++) {
            int i = aAt + row * rowStep, o = cAt + 4 * row;
            double a0 = a[i], a1 = a[i + columnStep], a2 = a[i + 2 * columnStep], a3 = a[i + 3 * columnStep];
            c[o] -= a0 * b00 + a1 * b10 + a2 * b20 + a3 * b30;
            c[o + 1] -= a0 * b01 + a1 * b11 + a2 * b21 + a3 * b31;
            c[o + 2] -= a0 * b02 + a1 * b12 + a2 * b22 + a3 * b32;
            c[o + 3] -= a0 * b03 + a1 * b13 + a2 * b23 + a3 * b33;
        }
    }

    static boolean isZero(double[] a, int at) {
        for (int k = at; k < at + SIZE; k++) {
            if (a[k] != 0) {
                return false;
            }
        }
        return true;
    }

    static void transpose(double[] from, int fromAt, double[] to) {
        for (int row = 0; row < 4; row++) {
            for (int column = 0; column < 4; column++) {
                to[4 * column + row] = from[fromAt + 4 * row + column];
            }
        }
    }

    /** Adds A v to the four entries of x at {@code to}, where v is its four entries at {@code from}. */
    static void addProduct(double[] x, int to, double[] a, int at, int from) {
        double v0 = x[from], v1 = x[from + 1], v2 = x[from + 2], v3 = x[from + 3];
        x[to] += a[at] * v0 + a[at + 1] * v1 + a[at + 2] * v2 + a[at + 3] * v3;
        x[to + 1] += a[at + 4] * v0 + a[at + 5] * v1 + a[at + 6] * v2 + a[at + 7] * v3;
        x[to + 2] += a[at + 8] * v0 + a[at + 9] * v1 + a[at + 10] * v2 + a[at + 11] * v3;
        x[to + 3] += a[at + 12] * v0 + a[at + 13] * v1 + a[at + 14] * v2 + a[at + 15] * v3;
    }

    /** As {@link #addProduct}, with Aᵀ. */
    static void addTransposedProduct(double[] x, int to, double[] a, int at, int from) {
        double v0 = x[from], v1 = x[from + 1], v2 = x[from + 2], v3 = x[from + 3];
        x[to] += a[at] * v0 + a[at + 4] * v1 + a[at + 8] * v2 + a[at + 12] * v3;
        x[to + 1] += a[at + 1] * v0 + a[at + 5] * v1 + a[at + 9] * v2 + a[at + 13] * v3;
        x[to + 2] += a[at + 2] * v0 + a[at + 6] * v1 + a[at + 10] * v2 + a[at + 14] * v3;
        x[to + 3] += a[at + 3] * v0 + a[at + 7] * v1 + a[at + 11] * v2 + a[at + 15] * v3;
    }

    /** Replaces the four entries of x at {@code of} by A times them. */
    static void multiply(double[] x, int of, double[] a, int at) {
        double v0 = x[of], v1 = x[of + 1], v2 = x[of + 2], v3 = x[of + 3];
        x[of] = a[at] * v0 + a[at + 1] * v1 + a[at + 2] * v2 + a[at + 3] * v3;
        x[of + 1] = a[at + 4] * v0 + a[at + 5] * v1 + a[at + 6] * v2 + a[at + 7] * v3;
        x[of + 2] = a[at + 8] * v0 + a[at + 9] * v1 + a[at + 10] * v2 + a[at + 11] * v3;
        x[of + 3] = a[at + 12] * v0 + a[at + 13] * v1 + a[at + 14] * v2 + a[at + 15] * v3;
    }
}

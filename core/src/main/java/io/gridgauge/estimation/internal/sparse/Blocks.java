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

    /**
     * C += A B, with B in the same array as C. A(r, c) is {@code a[aAt + r * rowStep + c * columnStep]}: steps (4, 1), or
     * (1, 4) for Aᵀ.
     */
    static void addProduct(double[] c, int cAt, double[] a, int aAt, int rowStep, int columnStep, int bAt) {
        for (int half = 0; half < 4; half += 2) {
            int b = bAt + half;
            double b00 = c[b], b01 = c[b + 1], b10 = c[b + 4], b11 = c[b + 5];
            double b20 = c[b + 8], b21 = c[b + 9], b30 = c[b + 12], b31 = c[b + 13];
            for (int row = 0; row < 4; row++) {
                int i = aAt + row * rowStep, o = cAt + 4 * row + half;
                double a0 = a[i], a1 = a[i + columnStep], a2 = a[i + 2 * columnStep], a3 = a[i + 3 * columnStep];
                c[o] += a0 * b00 + a1 * b10 + a2 * b20 + a3 * b30;
                c[o + 1] += a0 * b01 + a1 * b11 + a2 * b21 + a3 * b31;
            }
        }
    }

    /** C += A Bᵀ, with B in the same array as C. */
    static void addProductWithTransposed(double[] c, int cAt, double[] a, int aAt, int bAt) {
        for (int row = 0; row < SIZE; row += 4) {
            double a0 = a[aAt + row], a1 = a[aAt + row + 1], a2 = a[aAt + row + 2], a3 = a[aAt + row + 3];
            c[cAt + row] += a0 * c[bAt] + a1 * c[bAt + 1] + a2 * c[bAt + 2] + a3 * c[bAt + 3];
            c[cAt + row + 1] += a0 * c[bAt + 4] + a1 * c[bAt + 5] + a2 * c[bAt + 6] + a3 * c[bAt + 7];
            c[cAt + row + 2] += a0 * c[bAt + 8] + a1 * c[bAt + 9] + a2 * c[bAt + 10] + a3 * c[bAt + 11];
            c[cAt + row + 3] += a0 * c[bAt + 12] + a1 * c[bAt + 13] + a2 * c[bAt + 14] + a3 * c[bAt + 15];
        }
    }

    /** C += Aᵀ B on and above the diagonal, with B in the same array as C. */
    static void addUpperProduct(double[] c, int cAt, double[] a, int aAt, int bAt) {
        for (int row = 0; row < 4; row++) {
            double a0 = a[aAt + row], a1 = a[aAt + row + 4], a2 = a[aAt + row + 8], a3 = a[aAt + row + 12];
            for (int k = row; k < 4; k++) {
                c[cAt + 4 * row + k] +=
                        a0 * c[bAt + k] + a1 * c[bAt + k + 4] + a2 * c[bAt + k + 8] + a3 * c[bAt + k + 12];
            }
        }
    }

    /** C = −A B, with A and B in one array. */
    static void setNegatedProduct(double[] c, int cAt, double[] a, int aAt, int bAt) {
        for (int row = 0; row < SIZE; row += 4) {
            double a0 = -a[aAt + row], a1 = -a[aAt + row + 1], a2 = -a[aAt + row + 2], a3 = -a[aAt + row + 3];
            c[cAt + row] = a0 * a[bAt] + a1 * a[bAt + 4] + a2 * a[bAt + 8] + a3 * a[bAt + 12];
            c[cAt + row + 1] = a0 * a[bAt + 1] + a1 * a[bAt + 5] + a2 * a[bAt + 9] + a3 * a[bAt + 13];
            c[cAt + row + 2] = a0 * a[bAt + 2] + a1 * a[bAt + 6] + a2 * a[bAt + 10] + a3 * a[bAt + 14];
            c[cAt + row + 3] = a0 * a[bAt + 3] + a1 * a[bAt + 7] + a2 * a[bAt + 11] + a3 * a[bAt + 15];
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

    /** Adds A v to the four entries of x at {@code to}, where v is its four entries at {@code from}. */
    static void addImage(double[] x, int to, double[] a, int at, int from) {
        double v0 = x[from], v1 = x[from + 1], v2 = x[from + 2], v3 = x[from + 3];
        x[to] += a[at] * v0 + a[at + 1] * v1 + a[at + 2] * v2 + a[at + 3] * v3;
        x[to + 1] += a[at + 4] * v0 + a[at + 5] * v1 + a[at + 6] * v2 + a[at + 7] * v3;
        x[to + 2] += a[at + 8] * v0 + a[at + 9] * v1 + a[at + 10] * v2 + a[at + 11] * v3;
        x[to + 3] += a[at + 12] * v0 + a[at + 13] * v1 + a[at + 14] * v2 + a[at + 15] * v3;
    }

    /** As {@link #addImage}, with Aᵀ. */
    static void addTransposedImage(double[] x, int to, double[] a, int at, int from) {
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

package io.gridgauge.solver.internal.oracle;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * A bound on every vertex's score that is valid, if loose, at any size.
 *
 * <p>Unfold the direction into a matrix D, time against the rest. For signs a and u, and any positive diagonal R and C,
 * aᵀDu ≤ ‖R^-½ D C^-½‖₂ · √(tr R · tr C). Taking the rows' and columns' 1-norms for R and C keeps the first factor
 * at 1 or less, so the bound never exceeds Σ|D|, and stops small entries from counting as much as large ones.
 */
public final class SpectralBound extends Prover {
    /** Covers the rounding of the singular value. */
    private static final double MARGIN = 1 + 1e-9;

    /** The singular value costs the cube of the shorter side. Past this, the bound is just Σ|D|. */
    private static final int MAX_SHORTER_SIDE = 512;

    @Override
    Separation improve(double[][] direction, double target, Separation found) {
        double[] rowNorms = new double[direction.length];
        double[] columnNorms = new double[direction[0].length];
        double total = 0;
        for (int t = 0; t < rowNorms.length; t++) {
            for (int i = 0; i < columnNorms.length; i++) {
                rowNorms[t] += Math.abs(direction[t][i]);
                columnNorms[i] += Math.abs(direction[t][i]);
            }
            total += rowNorms[t];
        }
        if (!Double.isFinite(total) || Math.min(rowNorms.length, columnNorms.length) > MAX_SHORTER_SIDE) {
            return found.withBound(MARGIN * total);
        }
        return found.withBound(MARGIN * total * spectralNorm(balanced(direction, rowNorms, columnNorms)));
    }

    private static DMatrixRMaj balanced(double[][] direction, double[] rowNorms, double[] columnNorms) {
        DMatrixRMaj matrix = new DMatrixRMaj(rowNorms.length, columnNorms.length);
        for (int t = 0; t < rowNorms.length; t++) {
            for (int i = 0; i < columnNorms.length; i++) {
                if (direction[t][i] != 0) {
                    matrix.set(t, i, direction[t][i] / (Math.sqrt(rowNorms[t]) * Math.sqrt(columnNorms[i])));
                }
            }
        }
        return matrix;
    }

    /** Through the Gram matrix of the shorter side, so that the cost is linear in the longer. */
    private static double spectralNorm(DMatrixRMaj matrix) {
        DMatrixRMaj gram = matrix.numRows <= matrix.numCols
                ? CommonOps_DDRM.multTransB(matrix, matrix, null)
                : CommonOps_DDRM.multTransA(matrix, matrix, null);
        return Math.sqrt(NormOps_DDRM.inducedP2(gram));
    }
}

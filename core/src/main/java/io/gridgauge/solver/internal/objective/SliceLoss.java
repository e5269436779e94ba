package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignProducts;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.List;

/**
 * A convex quadratic ½xᵀHx − gᵀx + c of one time slice x. It must not change once a solver has it. The arrays that it is
 * given may be longer than a slice.
 */
public interface SliceLoss {
    /** The loss of a slice about which nothing is known. */
    static SliceLoss none(int sliceSize) {
        return Observations.of(sliceSize, new int[0], new double[0]);
    }

    /** Sets out = Hx. */
    void curvature(double[] x, double[] out);

    /** The vector g: either the loss's own array, which must not be changed, or {@code spare}, filled with it. */
    double[] pull(double[] spare);

    /** The value at zero, c. */
    double constant();

    /** Adds weight · (g − Hx) to out. */
    default void addDescent(double[] x, double weight, double[] out, SolverScratch scratch) {
        double[] bent = scratch.slice();
        curvature(x, bent);
        double[] pull = pull(scratch.spareSlice());
        for (int i = 0, size = scratch.shape().sliceSize(); i < size; i++) {
            out[i] += weight * (pull[i] - bent[i]);
        }
    }

    /** Sets out = Hx, and returns gᵀx. */
    default double curvatureAndPull(double[] x, double[] out, SolverScratch scratch) {
        curvature(x, out);
        return Vectors.dot(pull(scratch.spareSlice()), x, scratch.shape().sliceSize());
    }

    /** Fills out with uₖᵀHuₗ and gᵀuₖ, where uₖ is atom k's pattern. Override where H's structure is quicker. */
    default void project(List<Atom> atoms, SolverScratch scratch, Gram out) {
        SignProducts products = scratch.products();
        double[] bent = scratch.slice();
        for (int k = 0; k < atoms.size(); k++) {
            out.pull()[k] = curvatureAndPull(products.pattern(atoms, k), bent, scratch);
            for (int l = 0; l <= k; l++) {
                out.row(k)[l] = Vectors.dot(
                        bent, products.pattern(atoms, l), scratch.shape().sliceSize());
            }
        }
    }
}

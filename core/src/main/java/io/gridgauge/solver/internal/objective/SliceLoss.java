package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.List;

/** A convex quadratic ½xᵀHx − gᵀx + c of one time slice x. It must not change once a solver has it. */
public interface SliceLoss {
    /** The loss of a slice about which nothing is known. */
    static SliceLoss none(int sliceSize) {
        return Observations.of(sliceSize, new int[0], new double[0]);
    }

    /** Sets out = Hx. */
    void curvature(double[] x, double[] out);

    /** The vector g. The array is shared: do not change it. */
    double[] pull();

    /** The value at zero, c. */
    double constant();

    /** Sets out[k][l] = uₖᵀHuₗ for l ≤ k, where uₖ is atom k's pattern. Override where H's structure is quicker. */
    default void patternGram(List<Atom> atoms, double[][] out) {
        double[] bent = new double[pull().length];
        for (int k = 0; k < atoms.size(); k++) {
            curvature(atoms.get(k).pattern(), bent);
            for (int l = 0; l <= k; l++) {
                out[k][l] = Vectors.dot(bent, atoms.get(l).pattern());
            }
        }
    }
}

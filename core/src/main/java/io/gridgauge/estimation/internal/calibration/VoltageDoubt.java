package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.fit.Perturbation;
import io.gridgauge.estimation.internal.fit.Sensitivity;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.List;
import java.util.function.IntPredicate;

/** Carries the doubt about the corrections over to the estimated voltages, by one solve for each direction of it. */
final class VoltageDoubt {
    /** A direction with less than this share of its variance left is one of the earlier ones, but for rounding. */
    private static final double DEPENDENT = 1e-9;

    private VoltageDoubt() {}

    /**
     * The variance by terminal; empty if nothing is corrected.
     *
     * @param used the parameters whose posterior means the fits use
     * @param inDoubt whether a parameter may be standing in for another error, so that its correction is itself in doubt
     */
    static double[] of(
            Hypothesis adopted, int[] used, IntPredicate inDoubt, List<Perturbation> perturbations, Fit fit) {
        double[] variances = new double[used.length == 0 ? 0 : fit.layout.terminals.count()];
        Sensitivity sensitivity = new Sensitivity(fit);
        double[][] cholesky = new double[used.length][used.length];
        for (int j = 0; j < used.length; j++) {
            double own = adopted.covariance(used[j], used[j]);
            double extra = inDoubt.test(used[j]) ? adopted.mean(used[j]) : 0;
            own += extra * extra;
            double left = own - Vectors.dot(cholesky[j], cholesky[j], j);
            if (left > DEPENDENT * own && own > 0) {
                Perturbation direction = new Perturbation(fit);
                for (int i = j; i < used.length; i++) {
                    double shared = (i == j ? own : adopted.covariance(used[i], used[j]))
                            - Vectors.dot(cholesky[i], cholesky[j], j);
                    cholesky[i][j] = shared / Math.sqrt(left);
                    direction.add(perturbations.get(used[i]), cholesky[i][j]);
                }
                sensitivity.addSquaredEffect(direction, variances);
            }
        }
        return variances;
    }
}

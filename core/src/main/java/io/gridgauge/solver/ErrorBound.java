package io.gridgauge.solver;

import java.util.Locale;

/**
 * The error bound of While, Aswani, Chen and Caballero: if the true tensor lies in the ball, an exact minimiser lies
 * within (2/κ)·√(noise + mismatch) of it in the Frobenius norm.
 *
 * @param kappa the restricted stability constant κ: the smallest singular value of the weighted observations and
 *     residuals together. No larger constant holds when the truth lies strictly inside the ball
 * @param noise α times the mean squared error of the observations
 * @param mismatch 1 − α times the mean squared residual of the true tensor
 */
public record ErrorBound(double kappa, double noise, double mismatch) {
    /** False if κ is zero: some change of the tensor is hidden from both the observations and the residuals. */
    public boolean informative() {
        return kappa > 0;
    }

    /** The bound on ‖ψ − ψ*‖, which is infinite when κ is zero. */
    public double distance() {
        return informative() ? 2 / kappa * Math.sqrt(noise + mismatch) : Double.POSITIVE_INFINITY;
    }

    @Override
    public String toString() {
        return informative()
                ? String.format(
                        Locale.ROOT,
                        "error at most %.3g (kappa %.3g, noise %.3g, mismatch %.3g)",
                        distance(),
                        kappa,
                        noise,
                        mismatch)
                : "no bound: kappa is zero, so the observations and residuals leave part of the tensor undetermined";
    }
}

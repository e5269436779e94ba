package io.gridgauge.estimation.internal.baddata;

import io.gridgauge.estimation.internal.tuning.Tuning;

/** How large residuals get by chance alone. */
final class ChanceLimits {
    private ChanceLimits() {}

    /**
     * The squared normalised residual that is surprising among so many times the usual number of readings. It rises
     * with their number, so that chance passes it in no more steps: Bonferroni's correction, for a normal tail.
     */
    static double surprise(double timesAsMany) {
        return Tuning.BadData.SURPRISING + 2 * StrictMath.log(Math.max(1, timesAsMany));
    }

    /** What chi-square passes once in a million steps. Wilson and Hilferty: its cube root is nearly normal. */
    static double chiSquare(int degreesOfFreedom) {
        double degrees = Math.max(1, degreesOfFreedom);
        double root = 1 - 2 / (9 * degrees) + Tuning.BadData.CHI_SQUARE_SIGMAS * Math.sqrt(2 / (9 * degrees));
        return degrees * root * root * root;
    }
}

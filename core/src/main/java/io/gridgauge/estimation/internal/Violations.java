package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.Violation;
import io.gridgauge.estimation.Violation.Kind;
import io.gridgauge.grid.Bus;
import java.util.List;
import org.ojalgo.function.special.ErrorFunction;

/** Finds the limits that an estimate may exceed, taking its errors as normally distributed. */
final class Violations {
    /** A limit this many sigmas away is exceeded with a probability of 5%. */
    private static final double LISTED_WITHIN_SIGMAS = 1.6448536269514722;

    /** Beyond this many sigmas the probability is 1 to nine digits. */
    private static final double CERTAIN_SIGMAS = 6;

    private static final double FULL_LOADING_PERCENT = 100;

    private Violations() {}

    /** Equal limits state a set point, as MATPOWER's cases do at the source. No estimate could keep within them. */
    static void checkVoltage(
            Bus bus, double lowest, double lowestSigma, double highest, double highestSigma, List<Violation> found) {
        if (bus.minVmPu() < bus.maxVmPu() && lowest <= highest) {
            check(Kind.UNDERVOLTAGE, bus.id(), lowest, lowestSigma, bus.minVmPu(), found);
            check(Kind.OVERVOLTAGE, bus.id(), highest, highestSigma, bus.maxVmPu(), found);
        }
    }

    /** Checks a branch whose current has this sigma, as a share of the current. */
    static void checkLoading(BranchEstimate branch, double relativeSigma, List<Violation> found) {
        double loading = branch.loadingPercent();
        check(Kind.OVERLOAD, branch.id(), loading, relativeSigma * loading, FULL_LOADING_PERCENT, found);
    }

    private static void check(
            Kind kind, String element, double value, double sigma, double limit, List<Violation> found) {
        double excess = kind == Kind.UNDERVOLTAGE ? limit - value : value - limit;
        double sigmas = excess / (sigma > 0 && Double.isFinite(sigma) ? sigma : 0);
        if (sigmas >= -LISTED_WITHIN_SIGMAS) {
            double probability = sigmas > CERTAIN_SIGMAS ? 1 : (1 + ErrorFunction.erf(sigmas / Math.sqrt(2))) / 2;
            found.add(new Violation(kind, element, value, limit, Math.min(1, probability)));
        }
    }
}

package io.gridgauge.estimation.internal.loads;

import io.gridgauge.estimation.internal.fit.Posterior;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.tuning.Tuning;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps the bands of the customers without a meter honest. Their filters grow certain on readings of sums, which repeat
 * themselves. So the published sigmas keep the whole doubt of the nameplate, as far as the step's readings leave it, and
 * more where the metered customers show that this feeder's nameplates are worse than usual.
 */
public final class UnmeteredDoubt {
    private UnmeteredDoubt() {}

    /** Writes {@link Posterior#addedVariance}, after a fit of these customers' last forecast. */
    public static void cover(List<CustomerModel> customers, Prior prior, Posterior posterior) {
        Arrays.fill(posterior.addedVariance, 0);
        double[] spread = null;
        for (CustomerModel customer : customers) {
            if (customer.isMetered() || !posterior.live(customer.connection)) {
                continue;
            }
            spread = spread == null ? spreadOfNameplates(customers) : spread;
            for (int series = 2 * customer.connection; series < 2 * customer.connection + 2; series++) {
                if (!prior.free[series] && prior.variance(series) > 0) {
                    posterior.addedVariance[series] = leftOver(
                            customer.varianceShed(series, spread), prior.variance(series), posterior.variance[series]);
                }
            }
        }
    }

    /** What is left of a further variance in a prior, after readings that took that prior's from before to after. */
    private static double leftOver(double further, double before, double after) {
        double left = Math.min(1, after / before);
        return further * left * left / (1 + further / before * (1 - left));
    }

    /** By level: how many sigmas the metered customers are from their nameplates, as a root mean square; at least 1. */
    private static double[] spreadOfNameplates(List<CustomerModel> customers) {
        double count = Tuning.Priors.USUAL_CUSTOMERS;
        double[] spread = new double[CustomerFilter.LEVELS];
        Arrays.fill(spread, count);
        for (CustomerModel customer : customers) {
            if (customer.isMetered()) {
                count++;
                Arrays.setAll(spread, level -> spread[level] + customer.nameplateSurprise(level));
            }
        }
        for (int level = 0; level < spread.length; level++) {
            spread[level] = Math.sqrt(Math.max(1, spread[level] / count));
        }
        return spread;
    }
}

package io.gridgauge.estimation.internal.loads;

import io.gridgauge.estimation.internal.tuning.Tuning.Loads;
import java.util.List;

/**
 * Halving every customer's load and doubling the demand changes no injection, so no reading holds the two in place. The
 * demand is known only roughly, which makes the loads shrink over months, until it swings further than its filters
 * allow for. This draws them back up towards their nameplates, in that direction alone.
 */
final class LoadScale {
    private LoadScale() {}

    static void restore(List<CustomerModel> models, Activity activity) {
        double learnt = 0;
        double rated = 0;
        for (CustomerModel model : models) {
            learnt += model.size * model.load() * model.load();
            rated += model.size * model.ratedLoad() * model.ratedLoad();
        }
        if (learnt < rated) {
            double by = 1 + Loads.SCALE_PULL * (1 - Math.sqrt(learnt / rated));
            models.forEach(model -> model.scaleLoad(by));
            activity.scaleDemand(1 / by);
        }
    }
}

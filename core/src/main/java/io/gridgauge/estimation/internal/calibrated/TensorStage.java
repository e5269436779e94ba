package io.gridgauge.estimation.internal.calibrated;

import io.gridgauge.estimation.internal.ac.Posterior;
import io.gridgauge.estimation.internal.ac.Prior;
import io.gridgauge.estimation.internal.calibrated.Completion.Evidence;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.solver.internal.SolveResult;
import java.util.List;

/** Joins tensor completion to the AC fit: each fit gives the window a slice, and the window gives the next its factors. */
final class TensorStage {
    /** No entry pulls harder than a direct reading so many spreads from its level. */
    private static final double CLIP = 4;

    final Completion completion;

    private final List<BusModel> models;
    private final Patterns patterns;
    private final Spreads spreads;
    private final int firstFactor;

    /** By entry of the current slice, per unit. */
    private final double[] spread;

    private final double[] level;

    TensorStage(int window, List<BusModel> models, int firstFactor) {
        this.models = models;
        this.firstFactor = firstFactor;
        completion = new Completion(window, models.size());
        patterns = new Patterns(2 * models.size());
        spreads = new Spreads(2 * models.size());
        spread = new double[2 * models.size()];
        level = new double[2 * models.size()];
    }

    /** Where a series of the given model stands in a slice: all the p, then all the q. */
    private int entry(int model, int series) {
        return (series % 2) * models.size() + model;
    }

    /** Adds the patterns to a prior that holds the buses' own forecasts. */
    void predict(Prior prior) {
        for (int m = 0; m < models.size(); m++) {
            BusModel model = models.get(m);
            for (int series = 2 * model.bus; series < 2 * model.bus + 2; series++) {
                int entry = entry(m, series);
                spread[entry] = spreads.of(entry, model.spread(series));
                level[entry] = model.level(series);
                for (int r = 0; r < Patterns.COUNT; r++) {
                    double loading = spread[entry] * patterns.shapes[r][entry];
                    prior.loading[firstFactor + r][series] = loading;
                    prior.mean[series] += loading * patterns.amount[r];
                }
            }
        }
        System.arraycopy(patterns.variance, 0, prior.factorVariance, firstFactor, Patterns.COUNT);
        for (int f = 0; f < Activity.FACTORS; f++) {
            patterns.reserve(f, inSpreads(prior.loading[f]));
        }
    }

    /** A value for each series, as a slice. */
    private double[] inSpreads(double[] bySeries) {
        double[] slice = new double[spread.length];
        for (int m = 0; m < models.size(); m++) {
            int bus = models.get(m).bus;
            for (int series = 2 * bus; series < 2 * bus + 2; series++) {
                int entry = entry(m, series);
                slice[entry] = spread[entry] > 0 ? bySeries[series] / spread[entry] : 0;
            }
        }
        return slice;
    }

    /** Adds the step's slice to the window, and completes that. */
    SolveResult learn(Prior prior, Posterior posterior) {
        Evidence slice = new Evidence(spread.length);
        for (int m = 0; m < models.size(); m++) {
            int bus = models.get(m).bus;
            for (int series = 2 * bus; series < 2 * bus + 2 && posterior.live(bus); series++) {
                observe(slice, entry(m, series), series, prior, posterior);
            }
        }
        double[] shift = new double[Patterns.COUNT];
        double[] left = new double[Patterns.COUNT];
        for (int r = 0; r < Patterns.COUNT; r++) {
            shift[r] = posterior.factor(firstFactor + r);
            left[r] = posterior.factorVariance(firstFactor + r);
        }
        SolveResult outcome = completion.advance(slice);
        patterns.follow(completion, shift, left);
        return outcome;
    }

    /** Adds a slice of which nothing is known. */
    SolveResult skip() {
        SolveResult outcome = completion.advance(new Evidence(spread.length));
        patterns.follow(completion, new double[Patterns.COUNT], patterns.variance.clone());
        return outcome;
    }

    /**
     * Enters what the readings say of one series: its own reading or, without one, whatever the power flow carries to it
     * from voltages, flows and the feeder's head. The weight allows for the bus's own residual on top of that noise.
     */
    private void observe(Evidence slice, int entry, int series, Prior prior, Posterior posterior) {
        double information = posterior.information[Prior.diagonal(series)];
        double read = posterior.readWeight(series);
        if (spread[entry] == 0 || (read == 0 && !(information > 0))) {
            return;
        }
        double value = posterior.injection[series];
        double noise = read > 0 ? 1 / read : Math.max(0, 1 / information - prior.variance(series));
        if (read == 0) {
            value += noise * posterior.score[series];
        }
        for (int f = 0; f < Activity.FACTORS; f++) {
            value -= prior.loading[f][series] * posterior.factor(f);
        }
        if (read > 0) {
            spreads.add(entry, value - level[entry], noise);
        }
        enter(slice, entry, 1 / (1 + noise / (spread[entry] * spread[entry])), (value - level[entry]) / spread[entry]);
    }

    /** Enters what the levels left over of a late reading, per unit, into its step's slice. */
    void observeLate(Evidence slice, int model, int series, double leftOver) {
        int entry = entry(model, series);
        double unit = spreads.of(entry, models.get(model).spread(series));
        if (unit > 0) {
            enter(slice, entry, 1, leftOver / unit);
        }
    }

    private static void enter(Evidence slice, int entry, double weight, double value) {
        double most = CLIP * Math.sqrt(weight);
        slice.set(entry, weight, Math.max(-most, Math.min(most, weight * value)));
    }

    void save(Checkpoint checkpoint) {
        completion.save(checkpoint.child("completion"));
        patterns.save(checkpoint.child("patterns"));
        checkpoint.putDoubles("spreads", spreads.toArray());
    }

    void restore(Checkpoint checkpoint) {
        completion.restore(checkpoint.child("completion"));
        patterns.restore(checkpoint.child("patterns"));
        spreads.restore(checkpoint.getDoubles("spreads"));
    }
}

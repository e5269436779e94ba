package io.gridgauge.estimation.internal.calibrated;

import io.gridgauge.estimation.internal.ac.Posterior;
import io.gridgauge.estimation.internal.ac.Prior;
import io.gridgauge.estimation.internal.calibrated.Drift.Habit;
import io.gridgauge.readings.Checkpoint;
import java.util.List;

/**
 * The two things that every feeder's buses share, and the prior's first two factors. <em>Demand</em> scales the loads
 * at their power factors, and is 1 at the nameplates. <em>Sun</em> moves active power alone, and starts at 0.
 */
final class Activity {
    static final int DEMAND = 0;
    static final int SUN = 1;
    static final int FACTORS = 2;

    private static final List<Habit> HABITS = List.of(Habit.WANDERS, new Habit(true, 1), new Habit(true, 0.8));

    /** A usual value counts once it rests on this much weight, of which a step in the very bin gives 1. */
    private static final double KNOWN = 0.9;

    private final Drift[] drifts = {new Drift(1, 0.5, 0.2, HABITS), new Drift(0, 0.3, 0.1, HABITS)};
    private final DailyProfiles profiles;

    /** The usual values at the last step, NaN if unknown, and the values that it ended with. */
    private final double[] usual = {Double.NaN, Double.NaN};

    private final double[] last = {1, 0};

    Activity(Day day) {
        profiles = new DailyProfiles(day, FACTORS);
    }

    void predict(long step, long steps, double[] kernel, Prior prior) {
        profiles.advance(step, kernel);
        for (int f = 0; f < FACTORS; f++) {
            double now = profiles.weight[f] > KNOWN ? profiles.sum[f] / profiles.weight[f] : Double.NaN;
            boolean known = !Double.isNaN(now + usual[f]);
            drifts[f].predict(steps, known ? usual[f] : last[f], known ? now : last[f]);
            usual[f] = now;
            last[f] = drifts[f].mean;
            prior.factorVariance[f] = drifts[f].variance;
        }
    }

    /** A factor's forecast, and after {@link #learn} its estimate. */
    double value(int factor) {
        return last[factor];
    }

    double forecastVariance(int factor) {
        return drifts[factor].variance;
    }

    void learn(long step, Prior prior, Posterior posterior) {
        for (int f = 0; f < FACTORS; f++) {
            drifts[f].learn(posterior.factor(f), prior.factorVariance[f], posterior.factorVariance(f));
            last[f] += posterior.factor(f);
            profiles.add(step, f, last[f], posterior.factorVariance(f) < 0.99 * prior.factorVariance[f] ? 1 : 0);
        }
    }

    /** Changes the demand's unit a little. Its daily profile follows as the days fade. */
    void scaleDemand(double by) {
        drifts[DEMAND].scale(by);
        last[DEMAND] *= by;
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putDoubles("demand", drifts[DEMAND].toArray());
        checkpoint.putDoubles("sun", drifts[SUN].toArray());
        checkpoint.putDoubles("last", Packing.join(usual, last));
        profiles.save(checkpoint.child("daily"));
    }

    void restore(Checkpoint checkpoint) {
        drifts[DEMAND].restore(checkpoint.getDoubles("demand"));
        drifts[SUN].restore(checkpoint.getDoubles("sun"));
        Packing.split(checkpoint.getDoubles("last"), usual, last);
        profiles.restore(checkpoint.child("daily"));
    }
}

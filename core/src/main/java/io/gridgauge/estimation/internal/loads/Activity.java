package io.gridgauge.estimation.internal.loads;

import io.gridgauge.estimation.internal.fit.Posterior;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.loads.KalmanFilterBank.Motion;
import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Habits;
import io.gridgauge.readings.Checkpoint;
import java.util.List;

/**
 * The two things that every feeder's customers share, and the prior's first two factors. <em>Demand</em> scales the loads
 * at their power factors, and is 1 at the nameplates. <em>Sun</em> moves active power alone, and starts at 0.
 */
final class Activity {
    static final int DEMAND = 0;
    static final int SUN = 1;
    static final int FACTORS = 2;

    private static final List<Motion> MOTIONS =
            List.of(Motion.WANDERS, new Motion(true, 1), new Motion(true, Tuning.Loads.FACTOR_PERSISTENCE));

    private final KalmanFilterBank[] banks = {
        new KalmanFilterBank(1, Tuning.Loads.DEMAND_SIGMA, Tuning.Loads.DEMAND_FASTEST, MOTIONS),
        new KalmanFilterBank(0, Tuning.Loads.SUN_SIGMA, Tuning.Loads.SUN_FASTEST, MOTIONS)
    };
    private final DailyProfiles profiles;

    /** The usual values at the last step, NaN if unknown, and the values that it ended with. */
    private final double[] usual = {Double.NaN, Double.NaN};

    private final double[] last = {1, 0};

    Activity(DayBins day) {
        profiles = new DailyProfiles(day, FACTORS);
    }

    void advance(long step, long steps) {
        profiles.advance(step);
        for (int f = 0; f < FACTORS; f++) {
            double now = profiles.weight[f] > Habits.KNOWN ? profiles.sum[f] / profiles.weight[f] : Double.NaN;
            boolean known = !Double.isNaN(now + usual[f]);
            banks[f].predict(steps, known ? usual[f] : last[f], known ? now : last[f]);
            usual[f] = now;
            last[f] = banks[f].mean;
        }
    }

    void forecast(Prior prior) {
        for (int f = 0; f < FACTORS; f++) {
            prior.factorVariance[f] = banks[f].variance;
        }
    }

    /** A factor's forecast, and after {@link #learn} its estimate. */
    double value(int factor) {
        return last[factor];
    }

    double forecastVariance(int factor) {
        return banks[factor].variance;
    }

    void learn(long bin, Prior prior, Posterior posterior) {
        for (int f = 0; f < FACTORS; f++) {
            banks[f].learn(posterior.factor(f), prior.factorVariance[f], posterior.factorVariance(f));
            last[f] += posterior.factor(f);
            profiles.add(bin, f, last[f], posterior.factorVariance(f) < 0.99 * prior.factorVariance[f] ? 1 : 0);
        }
    }

    /** Changes the demand's unit a little. Its daily profile follows as the days fade. */
    void scaleDemand(double by) {
        banks[DEMAND].scale(by);
        last[DEMAND] *= by;
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putDoubles("demand", banks[DEMAND].toArray());
        checkpoint.putDoubles("sun", banks[SUN].toArray());
        checkpoint.putDoubles("last", Packing.join(usual, last));
        profiles.save(checkpoint.child("daily"));
    }

    void restore(Checkpoint checkpoint) {
        banks[DEMAND].restore(checkpoint.getDoubles("demand"));
        banks[SUN].restore(checkpoint.getDoubles("sun"));
        Packing.split(checkpoint.getDoubles("last"), usual, last);
        profiles.restore(checkpoint.child("daily"), new int[] {DEMAND, SUN}, FACTORS);
    }
}

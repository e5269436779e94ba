package io.gridgauge.simulator.internal.loads;

import java.time.Duration;
import java.time.Instant;
import java.util.random.RandomGenerator;

/** What the businesses and wind turbines of one feeder have in common, and the clock foretells only in part. */
final class Trades {
    private static final double MEDIAN_WIND_M_S = 6.5;
    private static final double CUT_IN_M_S = 3;
    private static final double RATED_WIND_M_S = 12;

    /** One step's levels, each as a share of the nameplate. */
    record Levels(double offices, double industry, double pumping, double wind) {}

    private final OrnsteinUhlenbeck cooling;
    private final OrnsteinUhlenbeck orders;
    private final OrnsteinUhlenbeck thirst;
    private final OrnsteinUhlenbeck windSpeed;

    Trades(Duration step, RandomGenerator random) {
        cooling = new OrnsteinUhlenbeck(0.15, Duration.ofHours(10), step, random);
        orders = new OrnsteinUhlenbeck(2, Duration.ofHours(6), step, random);
        thirst = new OrnsteinUhlenbeck(1, Duration.ofHours(5), step, random);
        windSpeed = new OrnsteinUhlenbeck(0.45, Duration.ofHours(10), step, random);
    }

    Levels next(Instant time, boolean worksShut) {
        double hour = DayShape.hourOf(time);
        double open = DayShape.isWeekend(time) ? 0 : logistic(2 * (hour - 7.5)) * logistic(17.5 - hour);
        return new Levels(
                (0.3 + 0.6 * open) * cooling.nextFactor(),
                0.3 + (worksShut ? 0 : 0.65) * logistic(orders.next()),
                thirst.next() > 0.25 ? 0.9 : 0.2,
                turbineOutput(MEDIAN_WIND_M_S * Math.exp(windSpeed.next())));
    }

    private static double turbineOutput(double metresPerSecond) {
        double idle = Math.pow(CUT_IN_M_S, 3);
        double share = (Math.pow(metresPerSecond, 3) - idle) / (Math.pow(RATED_WIND_M_S, 3) - idle);
        return Math.max(0, Math.min(1, share));
    }

    private static double logistic(double x) {
        return 1 / (1 + Math.exp(-x));
    }
}

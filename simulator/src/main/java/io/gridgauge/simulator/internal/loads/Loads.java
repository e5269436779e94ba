package io.gridgauge.simulator.internal.loads;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.random.RandomGenerator;

/** A model of load over time. It holds no state, so any number of feeders can share one. */
public sealed interface Loads permits SineLoads, HomeLoads {
    /** The paper's protocol: every load swings between 50% and 150% of its nameplate each day, with 1% noise. */
    Loads SINE = new SineLoads();

    /** Households, each bus with habits of its own, some with PV, under a drifting source voltage. */
    Loads HOMES = new HomeLoads();

    /** Starts one feeder's run, which draws on {@code random} alone. */
    Run start(List<Site> sites, Duration step, RandomGenerator random);

    /** One feeder's loads. */
    interface Run {
        /** The next step's demand; call it once for each step, in order. */
        Demand next(Instant time);
    }
}

package io.gridgauge.simulator.internal.loads;

import io.gridgauge.formats.internal.table.Dialect;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;

/** A model of load over time. It holds no state, so any number of feeders can share one. */
public sealed interface Loads permits SineLoads, CustomerLoads, ProfileLoads {
    /** The paper's protocol: every load swings between 50% and 150% of its nameplate each day, with 1% noise. */
    Loads SINE = new SineLoads();

    /** Households, each bus with habits of its own, some with PV, under a drifting source voltage. */
    Loads HOMES = new CustomerLoads(0, false);

    /** The same, but that most buses are offices, industry or pumping, which move with their trade, some with wind. */
    Loads MIXED = new CustomerLoads(0.6, false);

    /** Homes and businesses with a marked weekend: people are at home by day, and offices and works are shut. */
    Loads WEEKLY = new CustomerLoads(0.4, true);

    /** {@code sine}, {@code homes}, {@code mixed}, {@code weekly}, or else the path of a CSV file of profiles. */
    static Loads named(String nameOrPath) {
        return named(nameOrPath, Dialect.DETECT);
    }

    /** The same, for a file that does not show by itself how it is written. */
    static Loads named(String nameOrPath, Dialect dialect) {
        return switch (nameOrPath.toLowerCase(Locale.ROOT)) {
            case "sine" -> SINE;
            case "homes" -> HOMES;
            case "mixed" -> MIXED;
            case "weekly" -> WEEKLY;
            default -> new ProfileLoads(ProfileCsv.read(Path.of(nameOrPath), dialect));
        };
    }

    /** Starts one feeder's run, which draws on {@code random} alone. */
    Run start(List<Site> sites, Duration step, RandomGenerator random);

    /** One feeder's loads. */
    interface Run {
        /** The next step's demand; call it once for each step, in order. */
        Demand next(Instant time);
    }
}

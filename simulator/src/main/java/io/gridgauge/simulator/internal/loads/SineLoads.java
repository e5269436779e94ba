package io.gridgauge.simulator.internal.loads;

import java.time.Duration;
import java.util.List;
import java.util.random.RandomGenerator;

/** One daily sine for all loads, lowest at midnight UTC. Generation and voltage set points keep their nameplates. */
final class SineLoads implements Loads {
    private static final double SWING = 0.5;
    private static final double NOISE = 0.01;

    @Override
    public Run start(List<Site> sites, Duration step, RandomGenerator random) {
        return time -> {
            double level = 1 - SWING * Math.cos(2 * Math.PI * DayShape.hourOf(time) / 24);
            Demand demand = new Demand(sites.size(), 1);
            for (int bus = 0; bus < sites.size(); bus++) {
                Site site = sites.get(bus);
                demand.consume(
                        bus,
                        site.loadMw() * level * random.nextGaussian(1, NOISE),
                        site.loadMvar() * level * random.nextGaussian(1, NOISE));
                demand.produce(bus, site.generationMw(), site.generationMvar());
            }
            return demand;
        };
    }
}

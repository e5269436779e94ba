package io.gridgauge.simulator.internal.loads;

import java.time.Duration;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** The offices, works or pumps behind one bus: they follow their trade, with noise of their own. */
final class Business implements CustomerGroup {
    private static final double SHARE_WITH_WIND = 0.2;

    private final Site site;
    private final ToDoubleFunction<Trades.Levels> trade;
    private final double level;
    private final double turbineMw;
    private final OrnsteinUhlenbeck machines;
    private final OrnsteinUhlenbeck powerFactor;
    private final OrnsteinUhlenbeck gusts;

    Business(Site site, Duration step, RandomGenerator random) {
        List<ToDoubleFunction<Trades.Levels>> trades =
                List.of(Trades.Levels::offices, Trades.Levels::industry, Trades.Levels::pumping);
        this.site = site;
        this.trade = trades.get(random.nextInt(trades.size()));
        this.level = random.nextDouble(0.7, 1.15);
        this.turbineMw = random.nextDouble() < SHARE_WITH_WIND ? random.nextDouble(0.5, 1.5) * site.loadMw() : 0;
        this.machines = new OrnsteinUhlenbeck(0.1, Duration.ofHours(1), step, random);
        this.powerFactor = new OrnsteinUhlenbeck(0.04, Duration.ofHours(1), step, random);
        this.gusts = new OrnsteinUhlenbeck(0.08, Duration.ofMinutes(20), step, random);
    }

    @Override
    public double addNext(Demand demand, int bus, Conditions now) {
        double share = level * trade.applyAsDouble(now.trades()) * machines.nextFactor();
        demand.consume(bus, share * site.loadMw(), share * powerFactor.nextFactor() * site.loadMvar());

        double wind = now.trades().wind() * gusts.nextFactor();
        demand.produce(bus, wind * Math.max(0, turbineMw), 0);
        if (!site.dispatched()) {
            demand.produce(bus, wind * site.generationMw(), wind * site.generationMvar());
        }
        return share * site.loadMw();
    }
}

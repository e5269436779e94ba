package io.gridgauge.simulator.internal.loads;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** The homes behind one bus. The fewer they are, the less their appliances average out. */
final class Homes implements CustomerGroup {
    private static final double MW_PER_HOME = 0.003;
    private static final double SHARE_WITH_PV = 0.25;

    /** Magnetising and standby loads draw reactive power whether or not anybody is home. */
    private static final double STEADY_REACTIVE_SHARE = 0.25;

    private final Site site;
    private final DayShape shape;
    private final double level;
    private final double pvPeakMw;
    private final OrnsteinUhlenbeck appliances;
    private final OrnsteinUhlenbeck occupancy;
    private final OrnsteinUhlenbeck powerFactor;
    private final OrnsteinUhlenbeck shade;

    Homes(Site site, Duration step, RandomGenerator random) {
        double homes = Math.max(1, Math.abs(site.loadMw()) / MW_PER_HOME);
        double spread = 0.03 + 0.65 / Math.sqrt(homes);
        this.site = site;
        this.shape = DayShape.draw(random);
        this.level = random.nextDouble(0.7, 1.15);
        this.pvPeakMw = random.nextDouble() < SHARE_WITH_PV ? random.nextDouble(0.3, 1) * site.loadMw() : 0;
        this.appliances = new OrnsteinUhlenbeck(spread, Duration.ofMinutes(25), step, random);
        this.occupancy = new OrnsteinUhlenbeck(spread / 2, Duration.ofHours(8), step, random);
        this.powerFactor = new OrnsteinUhlenbeck(spread / 3, Duration.ofHours(1), step, random);
        this.shade = new OrnsteinUhlenbeck(0.06, Duration.ofMinutes(30), step, random);
    }

    @Override
    public double addNext(Demand demand, int bus, Conditions now) {
        double share =
                level * shape.at(now.homeHour()) * now.weather() * appliances.nextFactor() * occupancy.nextFactor();
        double reactiveShare = STEADY_REACTIVE_SHARE * level * shape.base() + (1 - STEADY_REACTIVE_SHARE) * share;
        demand.consume(bus, share * site.loadMw(), reactiveShare * powerFactor.nextFactor() * site.loadMvar());

        double sun = now.sunshine() * shade.nextFactor();
        demand.produce(bus, sun * Math.max(0, pvPeakMw), 0);
        if (!site.dispatched()) {
            demand.produce(bus, sun * site.generationMw(), sun * site.generationMvar());
        }
        return share * site.loadMw();
    }
}

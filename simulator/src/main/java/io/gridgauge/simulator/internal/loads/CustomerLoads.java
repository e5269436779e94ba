package io.gridgauge.simulator.internal.loads;

import java.time.Duration;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Homes and businesses. Homes share only the clock, the weather and the sky, so that their window tensor is weakly
 * low-rank at best. Businesses of one trade move together, which gives it more structure.
 */
final class CustomerLoads implements Loads {
    private static final double WEEKEND_DELAY_HOURS = 1.25;

    /** At a marked weekend, homes use this much more around midday. */
    private static final DayShape.Peak DAY_AT_HOME = new DayShape.Peak(13, 3.5, 0.5);

    private final double shareOfBusinesses;
    private final boolean markedWeekends;

    CustomerLoads(double shareOfBusinesses, boolean markedWeekends) {
        this.markedWeekends = markedWeekends;
        this.shareOfBusinesses = shareOfBusinesses;
    }

    @Override
    public Run start(List<Site> sites, Duration step, RandomGenerator random) {
        List<CustomerGroup> customers = sites.stream()
                .<CustomerGroup>map(site -> random.nextDouble() < shareOfBusinesses
                        ? new Business(site, step, random)
                        : new Homes(site, step, random))
                .toList();
        OrnsteinUhlenbeck weather = new OrnsteinUhlenbeck(0.07, Duration.ofHours(30), step, random);
        OrnsteinUhlenbeck sourceVoltage = OrnsteinUhlenbeck.ofSourceVoltage(step, random);
        Sky sky = new Sky(step, random);
        Trades trades = new Trades(step, random);
        Dispatch dispatch = new Dispatch(sites);
        return time -> {
            Demand demand = new Demand(sites.size(), 1 + sourceVoltage.next());
            double homeHour = DayShape.hourOf(time) - (DayShape.isWeekend(time) ? WEEKEND_DELAY_HOURS : 0);
            boolean dayOff = markedWeekends && DayShape.isWeekend(time);
            double homeLevel = weather.nextFactor() * (dayOff ? 1 + DAY_AT_HOME.at(DayShape.hourOf(time)) : 1);
            var now = new CustomerGroup.Conditions(homeHour, homeLevel, sky.next(time), trades.next(time, dayOff));
            double consumptionMw = 0;
            for (int bus = 0; bus < customers.size(); bus++) {
                consumptionMw += customers.get(bus).addNext(demand, bus, now);
            }
            dispatch.follow(consumptionMw, demand);
            return demand;
        };
    }
}

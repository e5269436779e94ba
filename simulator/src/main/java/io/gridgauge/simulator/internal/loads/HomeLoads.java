package io.gridgauge.simulator.internal.loads;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Household-like loads. The buses share the clock, the weather and the sky; all else is their own, so that the window
 * tensor is only weakly low-rank, as it is for measured homes.
 */
final class HomeLoads implements Loads {
    private static final double WEEKEND_DELAY_HOURS = 1.25;

    @Override
    public Run start(List<Site> sites, Duration step, RandomGenerator random) {
        List<Homes> homes =
                sites.stream().map(site -> new Homes(site, step, random)).toList();
        Wander weather = new Wander(0.07, Duration.ofHours(30), step, random);
        Wander sourceVoltage = Wander.ofSourceVoltage(step, random);
        Sky sky = new Sky(step, random);
        Dispatch dispatch = new Dispatch(sites);
        return time -> {
            Demand demand = new Demand(sites.size(), 1 + sourceVoltage.next());
            double hour = DayShape.hourOf(time) - (isWeekend(time) ? WEEKEND_DELAY_HOURS : 0);
            double feederFactor = weather.nextFactor();
            double sunshine = sky.next(time);
            double consumptionMw = 0;
            for (int bus = 0; bus < homes.size(); bus++) {
                consumptionMw += homes.get(bus).addNext(demand, bus, hour, feederFactor, sunshine);
            }
            dispatch.follow(consumptionMw, demand);
            return demand;
        };
    }

    private static boolean isWeekend(Instant time) {
        DayOfWeek day = time.atOffset(ZoneOffset.UTC).getDayOfWeek();
        return day == DayOfWeek.SATURDAY || day == DayOfWeek.SUNDAY;
    }
}

package io.gridgauge.simulator.internal.loads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CustomerLoadsTest {
    private static final Instant MIDSUMMER = Instant.parse("2025-06-23T00:00:00Z");
    private static final Site STREET = new Site("street", 0.1, 0.03, 0, 0, false);

    @Test
    void homesDrawMoreInTheEveningThanBeforeDawn() {
        List<Demand> day = hours(Collections.nCopies(100, STREET));

        assertThat(totalMw(day.get(19), 100)).isBetween(-11.0, -6.0);
        assertThat(totalMw(day.get(4), 100)).isBetween(-4.5, -2.0);
    }

    @Test
    void aSolarFarmFollowsTheSunAndAPowerStationTheLoad() {
        List<Demand> day =
                hours(List.of(STREET, new Site("farm", 0, 0, 1, 0, false), new Site("station", 0, 0, 0.05, 0, true)));

        assertThat(day.get(23).pMw(1)).isZero();
        assertThat(day.get(12).pMw(1)).isBetween(0.1, 1.1);
        assertThat(day.get(23).pMw(2)).isCloseTo(-day.get(23).pMw(0) / 2, within(1e-12));
    }

    @Test
    void aBusWithNothingConnectedInjectsNothing() {
        assertThat(hours(List.of(new Site("junction", 0, 0, 0, 0, false))))
                .allMatch(demand -> demand.pMw(0) == 0 && demand.qMvar(0) == 0);
    }

    /** Of 200 buses about 40 pump, and pumps switch between 20% and 90%: far more than homes ever jump together. */
    @Test
    void businessesOfOneTradeMoveTogetherWhereHomesDoNot() {
        assertThat(mostBusesDoublingAtOnce(Loads.MIXED)).isGreaterThan(25);
        assertThat(mostBusesDoublingAtOnce(Loads.HOMES)).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 15, 60})
    void aWanderHasTheSameSpreadAndMemoryAtAnyStep(int minutes) {
        OrnsteinUhlenbeck wander =
                new OrnsteinUhlenbeck(2, Duration.ofHours(1), Duration.ofMinutes(minutes), new SplittableRandom(1));
        double[] values = DoubleStream.generate(wander::next).limit(300_000).toArray();
        int anHour = 60 / minutes;

        assertThat(covariance(values, 0)).isCloseTo(4, within(0.2));
        assertThat(covariance(values, anHour)).isCloseTo(4 / Math.E, within(0.2));
    }

    private static long mostBusesDoublingAtOnce(Loads loads) {
        Loads.Run run = loads.start(Collections.nCopies(200, STREET), Duration.ofMinutes(5), new SplittableRandom(1));
        Demand previous = run.next(MIDSUMMER);
        long most = 0;
        for (int step = 1; step < 2 * 288; step++) {
            Demand before = previous;
            Demand after = run.next(MIDSUMMER.plus(Duration.ofMinutes(5L * step)));
            most = Math.max(
                    most,
                    IntStream.range(0, 200)
                            .filter(bus -> after.qMvar(bus) < 2 * before.qMvar(bus))
                            .count());
            previous = after;
        }
        return most;
    }

    private static double covariance(double[] values, int lag) {
        return IntStream.range(lag, values.length)
                .mapToDouble(i -> values[i] * values[i - lag])
                .average()
                .orElseThrow();
    }

    private static List<Demand> hours(List<Site> sites) {
        Loads.Run run = Loads.HOMES.start(sites, Duration.ofHours(1), new SplittableRandom(1));
        return IntStream.range(0, 24)
                .mapToObj(hour -> run.next(MIDSUMMER.plus(Duration.ofHours(hour))))
                .toList();
    }

    private static double totalMw(Demand demand, int buses) {
        return IntStream.range(0, buses).mapToDouble(demand::pMw).sum();
    }
}

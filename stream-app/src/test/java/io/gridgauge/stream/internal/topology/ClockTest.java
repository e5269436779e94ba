package io.gridgauge.stream.internal.topology;

import static io.gridgauge.stream.internal.topology.Scans.direct;
import static io.gridgauge.stream.internal.topology.Scans.feeder;
import static io.gridgauge.stream.internal.topology.Scans.scan;
import static io.gridgauge.stream.internal.topology.Scans.scans;
import static io.gridgauge.stream.internal.topology.Scans.time;
import static io.gridgauge.stream.internal.topology.Scans.times;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Settings;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.wire.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClockTest {
    private final TopologyHarness harness = new TopologyHarness();

    @Test
    void anIdleFeederPublishesItsOpenStepsOnce() {
        harness.register(feeder("f"));
        scans("f", 0, 6).forEach(harness::send);
        harness.pass(TopologyHarness.LIMITS.idle().minusMillis(1));
        assertThat(harness.times("f")).isEqualTo(times(0, 4));

        harness.pass(Duration.ofMillis(1));
        harness.pass(Duration.ofDays(1));
        assertThat(harness.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 6)));
    }

    @Test
    void aFeederIsNotIdleWhileTheApplicationIsBehind() {
        harness.register(feeder("f"));
        harness.send(scan("f", 0));
        harness.caughtUp = false;
        harness.pass(Duration.ofHours(1));
        assertThat(harness.times("f")).isEmpty();

        harness.caughtUp = true;
        harness.pass(Duration.ZERO);
        assertThat(harness.times("f")).containsExactly(time(0));
    }

    @Test
    void aPauseDoesNotCloseALiveStepBeforeItsEndAndGrace() {
        Instant stepStart = harness.now;
        harness.register(feeder("f"));
        harness.send(scan("f", stepStart));
        harness.pass(Duration.ofMinutes(15));
        assertThat(harness.times("f")).isEmpty();

        harness.pass(Duration.ofMinutes(1));
        assertThat(harness.times("f")).containsExactly(stepStart);
    }

    @Test
    void aLiveFeederThatReportsOnceAStepIsPublishedWhenTheGracePeriodEnds() {
        Instant first = harness.now;
        harness.register(feeder("f"));
        harness.send(scan("f", first));
        harness.pass(Scans.STEP);
        harness.send(scan("f", first.plus(Scans.STEP)));
        harness.pass(Duration.ofSeconds(59));
        assertThat(harness.times("f")).isEmpty();

        harness.pass(Duration.ofSeconds(1));
        harness.restart();
        harness.settle();
        assertThat(harness.times("f")).containsExactly(first);
    }

    @Test
    void aSimulationThatHasRunAheadOfTheWallClockStillGoesIdle() {
        Instant tomorrow = harness.now.plus(Duration.ofDays(1));
        harness.register(feeder("f"));
        harness.send(scan("f", tomorrow));
        harness.settle();
        assertThat(harness.times("f")).containsExactly(tomorrow);
    }

    /** Two thirds of the points come from an RTU whose clock is wrong for two scans. */
    @ParameterizedTest
    @ValueSource(strings = {"PT1H", "P2D"})
    void readingsDatedWellAfterTheirArrivalAreRejectedAlsoWhenTheJournalIsReplayedLater(Duration ahead) {
        Instant first = harness.now;
        harness.register(feeder("f"));
        for (int step = 0; step < 12; step++) {
            List<Reading> scan = new ArrayList<>(scan("f", first.plus(Scans.STEP.multipliedBy(step))));
            for (int i = 0; i < 18 && (step == 6 || step == 7); i++) {
                scan.set(i, scan.get(i).withTime(scan.get(i).time().plus(ahead)));
            }
            harness.send(scan);
            harness.pass(Scans.STEP);
            assertThat(harness.times("f")).allMatch(harness.now::isAfter);
        }
        harness.now = harness.now.plus(Duration.ofDays(3));
        harness.restart();
        harness.settle();

        assertThat(harness.times("f"))
                .isEqualTo(Stream.iterate(first, time -> time.plus(Scans.STEP))
                        .limit(12)
                        .toList());
        assertThat(harness.rejections())
                .hasSize(36)
                .allMatch(rejection -> rejection.reason().equals("too_far_ahead"));
    }

    @Test
    void aSimulationThatStartsNowAndRunsFasterThanTheWallClockIsFollowed() {
        List<List<Reading>> scans = Stream.iterate(harness.now, time -> time.plus(Scans.STEP))
                .limit(30)
                .map(time -> scan("f", time))
                .toList();
        harness.register(feeder("f"));
        for (List<Reading> scan : scans) {
            harness.send(scan);
            harness.pass(Duration.ofSeconds(1));
        }
        harness.settle();

        assertThat(harness.estimates("f")).isEqualTo(direct(feeder("f"), scans));
    }

    @Test
    void replayingLastYearBesideALiveFeederHarmsNeither() {
        Instant liveStart = harness.now;
        List<List<Reading>> live = new ArrayList<>();
        harness.register(feeder("live"));
        harness.register(feeder("replay"));
        for (int step = 0; step < 12; step++) {
            live.add(scan("live", liveStart.plus(Scans.STEP.multipliedBy(step))));
            harness.send(live.get(step));
            harness.send(scan("replay", step));
        }
        harness.settle();

        assertThat(harness.estimates("live")).isEqualTo(direct(feeder("live"), live));
        assertThat(harness.estimates("replay")).isEqualTo(direct(feeder("replay"), scans("replay", 0, 12)));
        assertThat(harness.rejections()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"2001-01-01T00:00:00Z", "2099-01-01T00:00:00Z"})
    void whatWeWriteCarriesThePresentTimeWhateverTheInputCarried(Instant stamp) {
        Instant before = harness.now;
        harness.register(feeder("f"));
        harness.produce(Topics.DEFAULT.readings(), 0, "f", TopologyHarness.WIRE.encodeReadings(scan("f", 0)), stamp);
        harness.produce(Topics.DEFAULT.readings(), 0, "f", new byte[] {1}, stamp);
        harness.settle();

        assertThat(harness.published)
                .hasSize(2)
                .allSatisfy(record ->
                        assertThat(Instant.ofEpochMilli(record.timestamp())).isBetween(before, harness.now));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3600})
    void stepsRunFromASecondToAnHour(int seconds) {
        Feeder feeder = new Feeder(
                "f", Scans.NETWORK, Settings.ofStep(Duration.ofSeconds(seconds)).withWindow(8));
        List<List<Reading>> scans = new ArrayList<>();
        for (long step = 0; step < 12; step++) {
            scans.add(scan("f", Scans.START.plusSeconds(step * seconds)));
        }
        harness.register(feeder);
        scans.forEach(harness::send);
        harness.settle();
        assertThat(harness.estimates("f")).hasSize(12).isEqualTo(direct(feeder, scans));
    }
}

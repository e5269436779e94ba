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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClockTest {
    private final Rig rig = new Rig();

    @Test
    void anIdleFeederPublishesItsOpenStepsOnce() {
        rig.register(feeder("f"));
        scans("f", 0, 6).forEach(rig::send);
        rig.pass(Rig.RULES.idle().minusMillis(1));
        assertThat(rig.times("f")).isEqualTo(times(0, 4));

        rig.pass(Duration.ofMillis(1));
        rig.pass(Duration.ofDays(1));
        assertThat(rig.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 6)));
    }

    @Test
    void aFeederIsNotIdleWhileTheApplicationIsBehind() {
        rig.register(feeder("f"));
        rig.send(scan("f", 0));
        rig.caughtUp = false;
        rig.pass(Duration.ofHours(1));
        assertThat(rig.times("f")).isEmpty();

        rig.caughtUp = true;
        rig.pass(Duration.ZERO);
        assertThat(rig.times("f")).containsExactly(time(0));
    }

    @Test
    void aPauseDoesNotCloseALiveStepBeforeItsEndAndGrace() {
        Instant stepStart = rig.now;
        rig.register(feeder("f"));
        rig.send(scan("f", stepStart));
        rig.pass(Duration.ofMinutes(15));
        assertThat(rig.times("f")).isEmpty();

        rig.pass(Duration.ofMinutes(1));
        assertThat(rig.times("f")).containsExactly(stepStart);
    }

    @Test
    void aLiveFeederThatReportsOnceAStepIsPublishedWhenTheGracePeriodEnds() {
        Instant first = rig.now;
        rig.register(feeder("f"));
        rig.send(scan("f", first));
        rig.pass(Scans.STEP);
        rig.send(scan("f", first.plus(Scans.STEP)));
        rig.pass(Duration.ofSeconds(59));
        assertThat(rig.times("f")).isEmpty();

        rig.pass(Duration.ofSeconds(1));
        rig.restart();
        rig.settle();
        assertThat(rig.times("f")).containsExactly(first);
    }

    @Test
    void aSimulationThatHasRunAheadOfTheWallClockStillGoesIdle() {
        Instant tomorrow = rig.now.plus(Duration.ofDays(1));
        rig.register(feeder("f"));
        rig.send(scan("f", tomorrow));
        rig.settle();
        assertThat(rig.times("f")).containsExactly(tomorrow);
    }

    @Test
    void replayingLastYearBesideALiveFeederHarmsNeither() {
        Instant liveStart = rig.now;
        List<List<Reading>> live = new ArrayList<>();
        rig.register(feeder("live"));
        rig.register(feeder("replay"));
        for (int step = 0; step < 12; step++) {
            live.add(scan("live", liveStart.plus(Scans.STEP.multipliedBy(step))));
            rig.send(live.get(step));
            rig.send(scan("replay", step));
        }
        rig.settle();

        assertThat(rig.estimates("live")).isEqualTo(direct(feeder("live"), live));
        assertThat(rig.estimates("replay")).isEqualTo(direct(feeder("replay"), scans("replay", 0, 12)));
        assertThat(rig.rejections()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"2001-01-01T00:00:00Z", "2099-01-01T00:00:00Z"})
    void whatWeWriteCarriesThePresentTimeWhateverTheInputCarried(Instant stamp) {
        Instant before = rig.now;
        rig.register(feeder("f"));
        rig.produce(Topics.DEFAULT.readings(), 0, "f", Rig.WIRE.encodeReadings(scan("f", 0)), stamp);
        rig.produce(Topics.DEFAULT.readings(), 0, "f", new byte[] {1}, stamp);
        rig.settle();

        assertThat(rig.published)
                .hasSize(2)
                .allSatisfy(record ->
                        assertThat(Instant.ofEpochMilli(record.timestamp())).isBetween(before, rig.now));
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
        rig.register(feeder);
        scans.forEach(rig::send);
        rig.settle();
        assertThat(rig.estimates("f")).hasSize(12).isEqualTo(direct(feeder, scans));
    }
}

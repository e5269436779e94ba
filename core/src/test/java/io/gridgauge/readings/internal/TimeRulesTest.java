package io.gridgauge.readings.internal;

import static io.gridgauge.readings.Rejection.Reason.TOO_FAR_AHEAD;
import static io.gridgauge.readings.Rejection.Reason.TOO_MANY;
import static io.gridgauge.readings.Rejection.Reason.TOO_OLD;
import static io.gridgauge.readings.internal.TimelineRig.LOAD;
import static io.gridgauge.readings.internal.TimelineRig.LOAD_CHANNEL;
import static io.gridgauge.readings.internal.TimelineRig.START;
import static io.gridgauge.readings.internal.TimelineRig.WINDOW;
import static io.gridgauge.readings.internal.TimelineRig.at;
import static io.gridgauge.readings.internal.TimelineRig.scan;
import static io.gridgauge.readings.internal.TimelineRig.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.readings.Reading;
import io.gridgauge.readings.internal.clock.Backlog;
import java.time.Duration;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeRulesTest {
    private static final long YEAR = 365 * 86_400;

    private final TimelineRig rig = new TimelineRig();

    @Test
    void aStepClosesWhenTheClockReachesItsEndPlusTheGrace() {
        assertThat(rig.scans(0).offer(at(69, LOAD, -1)).closed).isEmpty();
        assertThat(rig.offer(at(70, LOAD, -1)).closedMinutes()).containsExactly(0L);
    }

    @Test
    void aReadingWithinTheGraceJoinsItsOwnStep() {
        rig.scans(0).offer(at(69, LOAD, -1), at(59, LOAD, -3)).idle();
        assertThat(rig.closed).extracting(slice -> value(slice, LOAD_CHANNEL)).containsExactly(-0.3, -0.1);
    }

    @Test
    void goingIdleClosesTheOpenStepsOnce() {
        assertThat(rig.scans(0, 1).timeline.openUntil()).isPresent();
        assertThat(rig.idle().idle().timeline.openUntil()).isEmpty();
        assertThat(rig.offer(at(61, LOAD, -1)).idle().scans(2).idle().closedMinutes())
                .containsExactly(0L, 1L, 2L);
    }

    @Test
    void aLateReadingRevisesItsSliceInTheWindow() {
        rig.scans(0, 1, 2).idle().offer(at(60, LOAD, -2)).scans(3).idle();
        assertThat(rig.window.revised()).containsExactly(1);
        assertThat(value(rig.window.slice(1), LOAD_CHANNEL)).isEqualTo(-0.2);
        assertThat(rig.scans(4).idle().window.revised()).isEmpty();
    }

    @Test
    void aReadingIsTooOldOnceItsStepHasLeftTheWindow() {
        rig.scans(LongStream.range(0, 10).toArray()).idle();
        assertThat(rig.offer(at(120, LOAD, -1)).rejections).isEmpty();
        assertThat(rig.offer(at(119, LOAD, -1)).rejections).containsExactly(TOO_OLD);
    }

    @Test
    void lastYearsReadingsDoNotDisturbALiveFeeder() {
        rig.scans(0, -525_600, 1, 2, -525_599, -525_598, -525_597, 3).idle();
        assertThat(rig.closedMinutes()).containsExactly(0L, 1L, 2L, 3L);
        assertThat(rig.rejections).hasSize(16).containsOnly(TOO_OLD);
    }

    @Test
    void aRepeatedReadingCountsOnceWhetherItsStepIsOpenOrClosed() {
        Reading late = at(1, LOAD, -1);
        rig.scans(0, 0, 1, 2, 0).offer(late, late).scans(3).offer(late).idle();
        assertThat(rig.duplicates).hasSize(10);
        assertThat(rig.window.slice(0))
                .isEqualTo(new TimelineRig().scans(0).offer(late).idle().closed.get(0));
    }

    @Test
    void aSilenceAsLongAsTheWindowIsFilledWithEmptySteps() {
        rig.scans(0, 1, 2 + WINDOW).idle();
        assertThat(rig.closed).extracting(Slice::size).containsExactly(4, 4, 0, 0, 0, 0, 0, 0, 0, 0, 4);
    }

    @Test
    void aLongerSilenceRestartsTheWindowWithoutPublishingTheGap() {
        rig.scans(0, 1, 3 + WINDOW).idle();
        assertThat(rig.closedMinutes()).containsExactly(0L, 1L, 11L);
        assertThat(rig.window.size()).isOne();
    }

    @Test
    void aLoneFirstStepBeforeALongSilenceIsStillPublished() {
        assertThat(rig.scans(0, 1000).idle().closedMinutes()).containsExactly(0L, 1000L);
    }

    @Test
    void readingsFarAheadAreRejectedOnceTheOthersMoveOn() {
        rig.scans(0, 1, 2).offer(at(YEAR, LOAD, -1), at(YEAR + 60, LOAD, -1), at(YEAR + 120, LOAD, -1));
        assertThat(rig.rejections).isEmpty();
        assertThat(rig.scans(3).rejections).containsExactly(TOO_FAR_AHEAD, TOO_FAR_AHEAD, TOO_FAR_AHEAD);
        assertThat(rig.idle().closedMinutes()).containsExactly(0L, 1L, 2L, 3L);
    }

    @Test
    void goingIdleDoesNotFollowAReadingFarAhead() {
        rig.scans(0, 1).offer(at(YEAR, LOAD, -1)).idle().scans(2).idle();
        assertThat(rig.closedMinutes()).containsExactly(0L, 1L, 2L);
        assertThat(rig.rejections).containsExactly(TOO_FAR_AHEAD);
    }

    @Test
    void aSensorWhoseClockIsAlwaysSomeStepsFastNeverClosesTheOthersSteps() {
        for (long minute = 0; minute < 20; minute++) {
            rig.scans(minute).offer(at(60 * (minute + 4), LOAD, -1)).idle();
            assertThat(rig.closedMinutes()).last().isEqualTo(minute);
        }
        assertThat(rig.closed).allMatch(slice -> slice.size() >= 4);
        assertThat(rig.timeline.waitingReadings()).isEqualTo(4);
    }

    @Test
    void aWrongVeryFirstReadingDoesNotSetTheClock() {
        rig.offer(at(YEAR, LOAD, -1))
                .scans(0)
                .offer(at(YEAR + 60, LOAD, -1))
                .scans(1, 2, 3)
                .idle();
        assertThat(rig.closedMinutes()).containsExactly(0L, 1L, 2L, 3L);
        assertThat(rig.rejections).containsExactly(TOO_FAR_AHEAD, TOO_FAR_AHEAD);
    }

    @Test
    void aWrongFirstReadingThatWasAlreadyPublishedGivesWay() {
        rig.offer(at(YEAR, LOAD, -1)).idle().scans(0, 1, 2).idle();
        assertThat(rig.closedMinutes()).containsExactly(YEAR / 60, 0L, 1L, 2L);
        assertThat(rig.rejections).containsExactly(TOO_OLD);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4})
    void aLoneSensorIsNotDraggedByOneWrongTime(int before) {
        for (int minute = 0; minute < 5; minute++) {
            if (minute == before) {
                rig.offer(at(YEAR, LOAD, -1));
            }
            rig.offer(at(60L * minute, LOAD, -1));
        }
        assertThat(rig.idle().closedMinutes()).containsExactly(0L, 1L, 2L, 3L, 4L);
        assertThat(rig.rejections).containsExactly(TOO_FAR_AHEAD);
    }

    @Test
    void aLoneSensorIsFollowedThroughGapsAndSilences() {
        LongStream.of(0, 1, 2, 6, 500, 501, 900, 1300, 1304).forEach(minute -> rig.offer(at(60 * minute, LOAD, -1)));
        rig.idle();
        assertThat(rig.closed.stream().filter(slice -> slice.size() == 1)).hasSize(9);
        assertThat(rig.rejections).isEmpty();
    }

    @Test
    void theOnlySensorToSurviveAnOutageTakesTheClockWithIt() {
        rig.scans(0, 1, 2);
        LongStream.range(100, 120).forEach(minute -> rig.offer(at(60 * minute, LOAD, -1)));
        assertThat(rig.idle().closed).hasSize(23);
        assertThat(rig.rejections).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 7, 900, 3600})
    void stepsFromASecondToAnHourAlignToTheEpoch(long seconds) {
        Cadence cadence = Cadence.of(Duration.ofSeconds(seconds), Duration.ofSeconds(2), WINDOW);
        TimelineRig other = new TimelineRig(cadence);
        LongStream.range(0, 20).forEach(step -> other.offer(scan(step * seconds)));
        long first = START.getEpochSecond() / seconds;
        assertThat(other.idle().closed)
                .allMatch(slice -> slice.size() == 4)
                .extracting(Slice::step)
                .containsExactlyElementsOf(
                        LongStream.range(first, first + 20).boxed().toList());
    }

    @Test
    void aFloodInOneStepIsRefusedAtTheLimitAndTheNextStepsRun() {
        rig.scans(0, 1, 2).idle();
        for (int i = 0; i < Backlog.MAX_SAMPLES + 5; i++) {
            rig.offer(at(180, LOAD, i));
        }
        assertThat(rig.rejections).hasSize(5).containsOnly(TOO_MANY);
        assertThat(rig.scans(4, 5, 6).idle().window.newest().size()).isEqualTo(4);
    }

    @Test
    void aStepTooBusyToRememberStillTakesLateReadingsOfOtherPoints() {
        LongStream.range(0, 3000).forEach(i -> rig.offer(at(i % 60, LOAD, 1 + 1e-6 * (double) i)));
        rig.idle().scans(0).offer(at(0, LOAD, -1));
        assertThat(rig.rejections).containsExactly(TOO_MANY);
        assertThat(rig.scans(1).idle().window.slice(0).size()).isEqualTo(5);
    }

    @Test
    void heldStepsAreBounded() {
        rig.scans(0, 1, 2);
        for (int i = 0; i < Backlog.MAX_HELD_STEPS + 3; i++) {
            rig.offer(at(YEAR * (1000 - i), LOAD, -1));
        }
        assertThat(rig.rejections).hasSize(3).containsOnly(TOO_FAR_AHEAD);
    }
}

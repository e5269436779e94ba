package io.gridgauge.readings.internal;

import static io.gridgauge.readings.Rejection.Reason.TOO_FAR_AHEAD;
import static io.gridgauge.readings.internal.TimelineRig.at;
import static io.gridgauge.readings.internal.TimelineRig.scan;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A scan has four points, of which the first three come from one RTU. */
class WrongClockTest {
    private static final long DAY = 86_400;

    private final TimelineRig rig = new TimelineRig();

    @ParameterizedTest
    @ValueSource(longs = {300, 3600, DAY})
    void readingsDatedAfterTheirArrivalAreRejectedByNameAndTheFeederGoesOn(long ahead) {
        for (long minute = 0; minute < 30; minute++) {
            rig.arriving(60 * minute, skewed(minute, minute >= 2 && minute < 25 ? ahead : 0))
                    .restart();
        }
        assertThat(rig.idle().closedMinutes()).isEqualTo(minutes(0, 30));
        assertThat(rig.rejections).hasSize(3 * 23).containsOnly(TOO_FAR_AHEAD);
        assertThat(rig.details.get(0)).contains("vm_pu at bus a", "after its arrival");
    }

    @Test
    void aLiveFeederTellsAClockThatCreepsAheadFromASimulation() {
        LongStream.range(0, 40).forEach(minute -> rig.arriving(60 * minute, skewed(minute, 10 * minute)));
        assertThat(rig.idle().closedMinutes()).isEqualTo(minutes(0, 40));
        assertThat(rig.rejections).hasSize(3 * 33);
    }

    @ParameterizedTest
    @CsvSource({"0, 2", "0, 10", "0, 900", "0, 1000000", "5000, 900"})
    void aSimulationMayRunAheadOfThePresentAtAnySpeed(long start, long speed) {
        for (long minute = 0; minute < 100; minute += minute == 50 ? 20 : 1) {
            rig.arriving(60 * minute / speed, scan(60 * (start + minute)));
        }
        assertThat(rig.idle().closed).hasSize(81);
        assertThat(rig.rejections).isEmpty();
    }

    @Test
    void aSimulationThatLeavesThePresentInAGapIsFollowedSoonAfter() {
        LongStream.range(0, 60)
                .filter(minute -> minute == 0 || minute > 4)
                .forEach(minute -> rig.arriving(0, scan(60 * minute)));
        assertThat(rig.idle().closedMinutes()).endsWith(minutes(17, 60).toArray(Long[]::new));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 5, 40})
    void withoutArrivalTimesTheFeederComesBackWhenTheRtuDoes(long wrongScans) {
        long right = 10 + wrongScans;
        for (long minute = 0; minute < right + 30; minute++) {
            rig.offer(skewed(minute, minute >= 10 && minute < right ? DAY : 0)).restart();
        }
        long lost = Math.min(wrongScans, 12);
        assertThat(rig.idle().closedMinutes())
                .doesNotHaveDuplicates()
                .endsWith(minutes(right + lost, right + 30).toArray(Long[]::new));
        assertThat(rig.last().size()).isEqualTo(4);
    }

    @Test
    void aClockThatIsAlreadyAheadComesBackWithTheFirstScanThatArrivesOnTime() {
        LongStream.range(0, 30).forEach(minute -> rig.offer(scan(DAY + 60 * minute)));
        rig.offer(at(DAY + 1800, Point.ofBranch("s", Quantity.CLOSED), 0));
        LongStream.range(0, 5).forEach(minute -> rig.arriving(60 * minute, scan(60 * minute)));
        assertThat(rig.idle().closedMinutes()).endsWith(0L, 1L, 2L, 3L, 4L);
        assertThat(rig.last().switching().closed(1)).isFalse();
        assertThat(rig.timeline.waitingReadings()).isZero();

        rig.arriving(300, List.of(at(300, Point.ofBranch("s", Quantity.CLOSED), 1)))
                .idle();
        assertThat(rig.last().switching().closed(1)).isTrue();
    }

    @Test
    void stepsThatWerePublishedEarlyAreNotPublishedAgain() {
        rig.scans(0, 1, 2, 40, 41, 42).scans(LongStream.range(6, 50).toArray()).idle();
        assertThat(rig.closedMinutes()).doesNotHaveDuplicates().containsAll(minutes(8, 50));
    }

    @Test
    void aBackfillAfterAnOutageDoesNotTakeALiveFeederBack() {
        LongStream.of(0, 1, 2, 100, 101, 102).forEach(minute -> rig.arriving(60 * minute, scan(60 * minute)));
        LongStream.range(3, 100).forEach(minute -> rig.arriving(60 * 102, scan(60 * minute)));
        assertThat(rig.idle().closedMinutes()).containsExactly(0L, 1L, 2L, 100L, 101L, 102L);
    }

    private static List<Reading> skewed(long minute, long aheadSeconds) {
        List<Reading> readings =
                new ArrayList<>(scan(60 * minute + aheadSeconds).subList(0, 3));
        readings.add(scan(60 * minute).get(3));
        return readings;
    }

    private static List<Long> minutes(long from, long to) {
        return LongStream.range(from, to).boxed().toList();
    }
}

package io.gridgauge.readings.internal;

import static io.gridgauge.readings.Rejection.Reason.TOO_OLD;
import static io.gridgauge.readings.internal.TimelineRig.FIRST_STEP;
import static io.gridgauge.readings.internal.TimelineRig.LOAD;
import static io.gridgauge.readings.internal.TimelineRig.LOAD_CHANNEL;
import static io.gridgauge.readings.internal.TimelineRig.MINUTES;
import static io.gridgauge.readings.internal.TimelineRig.NETWORK;
import static io.gridgauge.readings.internal.TimelineRig.at;
import static io.gridgauge.readings.internal.TimelineRig.map;
import static io.gridgauge.readings.internal.TimelineRig.scan;
import static io.gridgauge.readings.internal.TimelineRig.sigma;
import static io.gridgauge.readings.internal.TimelineRig.tag;
import static io.gridgauge.readings.internal.TimelineRig.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The window has 8 steps, and 24 take late readings. */
class LateReadingsTest {
    private final TimelineRig rig = new TimelineRig(NETWORK, PointMap.EMPTY, MINUTES, new Retention(24, true));

    @Test
    void aReadingFromBeforeTheWindowIsShownWithItsDelay() {
        run(0, 30).offer(at(60 * 6, LOAD, -1), at(60 * 28, LOAD, -2));
        Window window = run(30, 31).window;
        assertThat(window.size()).isEqualTo(8);
        assertThat(window.revisedSteps()).containsExactly(FIRST_STEP + 6, FIRST_STEP + 28);
        assertThat(window.revised()).containsExactly(5);
        assertThat(value(sliceAt(6), LOAD_CHANNEL)).isCloseTo(-0.1, within(1e-7));
        assertThat(sliceAt(6).delay(0)).isEqualTo(24);
        assertThat(List.of(sliceAt(28).delay(0), sliceAt(28).delay(4))).containsExactly(0, 2);
    }

    @Test
    void anOlderOneIsRejectedWithTheSettingThatWouldKeepIt() {
        assertThat(run(0, 30).offer(at(60 * 5, LOAD, -1)).rejections).containsExactly(TOO_OLD);
        assertThat(rig.details.get(0)).contains("24m", "--late");
    }

    @Test
    void stepsOutlastTheWindowOnlyWhileReadingsComeLate() {
        assertThat(run(0, 30).window.sliceAt(FIRST_STEP + 21)).isNull();
        rig.offer(at(60 * 20, LOAD, -1));
        run(30, 50).restart().offer(at(60 * 30, LOAD, -1)).offer(scan(60 * 30));
        run(50, 51);
        assertThat(sliceAt(30).size()).isEqualTo(5);
        assertThat(rig.duplicates).hasSize(4);
        assertThat(run(51, 100).window.sliceAt(FIRST_STEP + 91)).isNull();
    }

    @Test
    void aStepThatWasLetGoComesBackWithItsOwnSwitching() {
        Point tie = Point.ofBranch("s", Quantity.CLOSED);
        run(0, 10).offer(at(600, tie, 0));
        run(10, 12).offer(at(720, tie, 1));
        run(12, 30).restart().offer(at(540, LOAD, -1), at(660, LOAD, -1), at(720, LOAD, -1));
        run(30, 31).restart();
        run(31, 32);
        assertThat(LongStream.of(9, 11, 12)
                        .mapToObj(minute -> sliceAt(minute).switching().closed(1)))
                .containsExactly(true, false, true);
    }

    @Test
    void aLateSampleOfAMeterThatWasReadMakesItNoBetterAndNeitherCountsTwice() {
        rig.offer(at(0, LOAD, -1).withSigma(0.1));
        run(0, 3).offer(at(30, LOAD, -2).withSigma(0.1));
        run(3, 4).offer(at(0, LOAD, -1).withSigma(0.1), at(30, LOAD, -2).withSigma(0.1));
        assertThat(value(sliceAt(0), LOAD_CHANNEL)).isCloseTo(-0.15, within(1e-7));
        assertThat(sigma(sliceAt(0), LOAD_CHANNEL)).isCloseTo(0.01, within(1e-8));
        assertThat(rig.duplicates).hasSize(2);
    }

    @Test
    void aCheckpointChangesNothingWhateverTheMetersAndTheirDelays() {
        PointMap points = map(
                "tag,bus,branch,quantity,phase,part,hold,interval,register",
                "T0,b,,p_mw,,yes,,,",
                "T1,b,,p_mw,,yes,yes,,",
                "T2,b,,p_mwh,,yes,,3m,",
                "T3,c,,p_mwh,,,,,yes",
                "T4,c,,pf,,,,,",
                "T5,a,,vm_pu,a,,,,",
                "T6,a,,vm_pu,b,,yes,,",
                "T7,,s,closed,,,,,");
        for (int seed = 0; seed < 24; seed++) {
            Random random = new Random(seed);
            Retention retention = new Retention(24, seed % 4 > 0);
            TimelineRig steady = new TimelineRig(NETWORK, points, MINUTES, retention);
            TimelineRig restored = new TimelineRig(NETWORK, points, MINUTES, retention);
            for (long second = 0; second < 6000; second += 60) {
                long skew = seed % 2 == 0 && second / 60 % 40 > 37 ? 86_400 : 0;
                List<Reading> readings = new ArrayList<>(scan(second + skew));
                for (int i = 0; i < 4; i++) {
                    int number = random.nextInt(8);
                    long time = second
                            + skew
                            - (random.nextInt(second % 3000 > 1800 ? 3 : 99) == 0 ? random.nextInt(1800) : 0);
                    double value = number == 7 ? random.nextInt(2) : number == 3 ? time + 1e4 : random.nextDouble();
                    readings.add(tag(time, "T" + number, value));
                }
                int closedBefore = steady.closed.size();
                steady.offer(readings);
                (random.nextInt(3) == 0 ? restored.restart() : restored).offer(readings);
                if (steady.closed.size() > closedBefore) {
                    assertThat(kept(restored)).as("seed %d", seed).isEqualTo(kept(steady));
                }
            }
            assertThat(restored.idle().closed).as("seed %d", seed).isEqualTo(steady.idle().closed);
            assertThat(restored.notes).isEqualTo(steady.notes);
            assertThat(restored.details).isEqualTo(steady.details);
            assertThat(steady.used.size() + steady.duplicates.size() + steady.rejections.size())
                    .isEqualTo(800);
            assertThat(steady.closedMinutes()).doesNotHaveDuplicates();
            assertThat(steady.closed)
                    .allMatch(slice -> LongStream.range(0, slice.size())
                            .allMatch(i -> slice.sigma((int) i) > 0
                                    && Double.isFinite(slice.sigma((int) i) + slice.value((int) i))));
        }
    }

    /** Each slice that is kept, followed by its delays. */
    private static List<Object> kept(TimelineRig rig) {
        List<Object> kept = new ArrayList<>();
        for (long step = rig.last().step(); rig.window.sliceAt(step) != null; step--) {
            Slice slice = Objects.requireNonNull(rig.window.sliceAt(step));
            kept.add(slice);
            LongStream.range(0, slice.size()).forEach(i -> kept.add(slice.delay((int) i)));
        }
        return kept;
    }

    private TimelineRig run(long from, long to) {
        LongStream.range(from, to).forEach(minute -> rig.scans(minute).idle());
        return rig;
    }

    private Slice sliceAt(long minute) {
        return Objects.requireNonNull(rig.window.sliceAt(FIRST_STEP + minute));
    }
}

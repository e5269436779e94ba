package io.gridgauge.readings.internal;

import static io.gridgauge.readings.internal.TimelineRig.LOAD;
import static io.gridgauge.readings.internal.TimelineRig.NETWORK;
import static io.gridgauge.readings.internal.TimelineRig.WINDOW;
import static io.gridgauge.readings.internal.TimelineRig.at;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TimelinePropertiesTest {
    private static final PointMap.Entry HELD =
            new PointMap.Entry("H", Point.atBus("c", Quantity.P_MW), 1, 0, 0.1, true);
    private static final List<Point> POINTS = List.of(
            LOAD,
            new Point.Tag("H"),
            Point.atBus("a", Quantity.VM_PU),
            Point.atBus("b", Quantity.VM_PU),
            Point.intoBranch("a", "l", Quantity.I_A),
            Point.ofBranch("s", Quantity.CLOSED));

    @Test
    void orderWithinTheGraceChangesNoBit() {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            Cadence cadence = cadence(random);
            List<Reading> readings = new ArrayList<>();
            for (long second = 0; readings.size() < 600; second += random.nextInt(40) == 0 ? random.nextInt(900) : 20) {
                for (Point point : POINTS) {
                    readings.add(reading(second, point, random));
                }
            }
            Map<Reading, Long> arrival = new HashMap<>();
            readings.forEach(
                    each -> arrival.put(each, each.time().toEpochMilli() + random.nextLong(cadence.graceMillis() + 1)));
            List<Reading> shuffled =
                    readings.stream().sorted(Comparator.comparing(arrival::get)).toList();

            TimelineRig inOrder = new TimelineRig(cadence, HELD).offer(readings).idle();
            assertThat(inOrder.used).as("seed %d", seed).hasSameSizeAs(readings);
            assertThat(inOrder.timeline.waitingReadings()).as("seed %d", seed).isZero();
            assertThat(new TimelineRig(cadence, HELD).offer(shuffled).idle().closed)
                    .as("seed %d", seed)
                    .isEqualTo(inOrder.closed);
        }
    }

    @Test
    void inAnyDisorderEachReadingHasOneFateAndACheckpointChangesNothing() {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            Cadence cadence = cadence(random);
            TimelineRig steady = new TimelineRig(cadence, HELD);
            TimelineRig restored = new TimelineRig(cadence, HELD);
            List<Reading> readings = disorder(random);
            for (Reading reading : readings) {
                steady.offer(reading);
                restored.offer(reading);
                if (random.nextInt(50) == 0) {
                    steady.idle();
                    restored.idle();
                }
                if (random.nextInt(20) == 0) {
                    Checkpoint checkpoint = new Checkpoint();
                    restored.timeline.save(checkpoint);
                    restored.timeline = new Timeline(NETWORK, PointMap.of(List.of(HELD)), cadence);
                    restored.timeline.restore(checkpoint);
                }
            }
            steady.idle();
            restored.idle();

            assertThat(steady.used.size() + steady.duplicates.size() + steady.rejections.size())
                    .as("seed %d", seed)
                    .isEqualTo(readings.size());
            assertThat(restored.closed).as("seed %d", seed).isEqualTo(steady.closed);
            assertThat(restored.used).isEqualTo(steady.used);
            assertThat(restored.rejections).isEqualTo(steady.rejections);
            List<Long> minutes = steady.closedMinutes();
            assertThat(minutes).as("seed %d", seed).doesNotHaveDuplicates();
            // No right reading is of the second day, so only a wrong clock can have been there.
            assertThat(minutes.stream().skip(1).filter(minute -> minute < 1440).toList())
                    .as("seed %d", seed)
                    .isSorted();
        }
    }

    @Test
    void stateStopsGrowingOnceTheWindowIsFull() {
        TimelineRig rig = new TimelineRig();
        List<Integer> sizes = new ArrayList<>();
        for (long minute = 0; minute <= 2000; minute++) {
            rig.scans(minute).offer(at(60 * minute - 200, LOAD, -1), at(60 * minute + 1_000_000, LOAD, -1));
            if (minute == 20 || minute == 2000) {
                Checkpoint checkpoint = new Checkpoint();
                rig.timeline.save(checkpoint);
                sizes.add(checkpoint.allLongs().values().stream()
                        .mapToInt(array -> array.length)
                        .sum());
            }
        }
        assertThat(sizes.get(1)).isEqualTo(sizes.get(0));
    }

    private static Cadence cadence(Random random) {
        return Cadence.of(Duration.ofMinutes(1), Duration.ofSeconds(random.nextInt(200)), 1 + random.nextInt(WINDOW));
    }

    private static Reading reading(long second, Point point, Random random) {
        boolean state = point instanceof Point.Located at && at.quantity() == Quantity.CLOSED;
        return at(second, point, state ? random.nextInt(2) : random.nextDouble());
    }

    private static List<Reading> disorder(Random random) {
        List<Reading> readings = new ArrayList<>();
        for (long second = 0; readings.size() < 400; second += random.nextInt(100) == 0 ? random.nextInt(2000) : 7) {
            Reading reading = reading(second, POINTS.get(random.nextInt(POINTS.size())), random);
            readings.add(
                    switch (random.nextInt(20)) {
                        case 0 -> reading.markedBad();
                        case 1, 2 -> reading.withTime(reading.time().plusSeconds(random.nextInt(1800) - 900));
                        case 3 -> reading.withTime(reading.time().plusSeconds(random.nextInt()));
                        case 4 -> readings.isEmpty() ? reading : readings.get(random.nextInt(readings.size()));
                        default -> reading;
                    });
        }
        return readings;
    }
}

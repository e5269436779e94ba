package io.gridgauge.stream.internal.topology;

import static io.gridgauge.stream.internal.topology.Scans.direct;
import static io.gridgauge.stream.internal.topology.Scans.feeder;
import static io.gridgauge.stream.internal.topology.Scans.scan;
import static io.gridgauge.stream.internal.topology.Scans.scans;
import static io.gridgauge.stream.internal.topology.Scans.times;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.readings.Reading;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderingTest {
    private static final int STEPS = 30;

    private final Rig rig = new Rig();
    private final List<Estimate> expected = direct(feeder("f"), scans("f", 0, STEPS));

    @Test
    void readingsKeyedByTheirFeederDoNotWaitWhateverTheirPartition() {
        rig.caughtUp = false;
        rig.register(feeder("f"));
        scans("f", 0, STEPS).forEach(scan -> rig.send(3, "f", scan));
        assertThat(rig.estimates("f")).isEqualTo(expected.subList(0, STEPS - 2));
    }

    @Test
    void aBacklogOfUnkeyedReadingsMayBeRoutedOnePartitionAfterAnother() {
        rig.register(feeder("f"));
        rig.caughtUp = false;
        for (int partition = 2; partition >= 0; partition--) {
            for (int step = partition; step < STEPS; step += 3) {
                rig.send(partition, null, scan("f", step));
            }
            rig.pass(Duration.ofMinutes(10));
        }
        assertThat(rig.gauge("held.readings")).isEqualTo(STEPS * 27);

        rig.caughtUp = true;
        rig.settle();
        assertThat(rig.estimates("f")).isEqualTo(expected);
        assertThat(rig.rejections()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void readingsKeyedByMeterMayOvertakeEachOtherWithinTheReorderTime(long seed) {
        Random random = new Random(seed);
        rig.register(feeder("f"));
        for (int step = 0; step < STEPS; step += 5) {
            List<Reading> burst = new ArrayList<>();
            scans("f", step, step + 5).forEach(burst::addAll);
            Collections.shuffle(burst, random);
            for (Reading reading : burst) {
                rig.send(random.nextInt(4), reading.point().toString(), List.of(reading));
                if (random.nextInt(30) == 0) {
                    rig.pass(Duration.ofMillis(50));
                }
            }
        }
        rig.settle();
        assertThat(rig.estimates("f")).isEqualTo(expected);
    }

    @Test
    void aFeederGoesStraightThroughAgainAfterItsProducerChangesPartition() {
        rig.register(feeder("f"));
        scans("f", 0, 10).forEach(scan -> rig.send(0, "f", scan));
        scans("f", 10, 20).forEach(scan -> rig.send(1, "f", scan));
        assertThat(rig.times("f")).isEqualTo(times(0, 8));

        rig.pass(Rig.RULES.reorder());
        scans("f", 20, STEPS).forEach(scan -> rig.send(1, "f", scan));
        assertThat(rig.estimates("f")).isEqualTo(expected.subList(0, STEPS - 2));
    }

    @Test
    void oneBatchMayHoldSeveralFeedersAndManySteps() {
        List<Reading> batch = new ArrayList<>();
        for (int step = 0; step < STEPS; step++) {
            batch.addAll(scan("g", step));
            batch.addAll(scan("f", step));
        }
        rig.register(feeder("f"));
        rig.register(feeder("g"));
        rig.send(0, "gateway", batch);
        rig.settle();
        assertThat(rig.estimates("f")).isEqualTo(expected);
        assertThat(rig.times("g")).isEqualTo(times(0, STEPS));
    }

    @Test
    void pastTheBoundARegisteredFeedersReadingsStopWaitingAndNoneIsLost() {
        rig.register(feeder("f"));
        rig.caughtUp = false;
        scans("f", 0, 100).forEach(scan -> rig.send(0, null, scan));
        rig.pass(Duration.ZERO);
        assertThat(rig.gauge("held.readings")).isBetween(1.0, (double) Rig.RULES.holdReadings());

        rig.caughtUp = true;
        rig.settle();
        assertThat(rig.times("f")).isEqualTo(times(0, 100));
    }
}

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

    private final TopologyHarness harness = new TopologyHarness();
    private final List<Estimate> expected = direct(feeder("f"), scans("f", 0, STEPS));

    @Test
    void readingsKeyedByTheirFeederDoNotWaitWhateverTheirPartition() {
        harness.caughtUp = false;
        harness.register(feeder("f"));
        scans("f", 0, STEPS).forEach(scan -> harness.send(3, "f", scan));
        assertThat(harness.estimates("f")).isEqualTo(expected.subList(0, STEPS - 2));
    }

    @Test
    void aBacklogOfUnkeyedReadingsMayBeRoutedOnePartitionAfterAnother() {
        harness.register(feeder("f"));
        harness.caughtUp = false;
        for (int partition = 2; partition >= 0; partition--) {
            for (int step = partition; step < STEPS; step += 3) {
                harness.send(partition, null, scan("f", step));
            }
            harness.pass(Duration.ofMinutes(10));
        }
        assertThat(harness.gauge("held.readings")).isEqualTo(STEPS * 27);

        harness.caughtUp = true;
        harness.settle();
        assertThat(harness.estimates("f")).isEqualTo(expected);
        assertThat(harness.rejections()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void readingsKeyedByMeterMayOvertakeEachOtherWithinTheReorderTime(long seed) {
        Random random = new Random(seed);
        harness.register(feeder("f"));
        for (int step = 0; step < STEPS; step += 5) {
            List<Reading> burst = new ArrayList<>();
            scans("f", step, step + 5).forEach(burst::addAll);
            Collections.shuffle(burst, random);
            for (Reading reading : burst) {
                harness.send(random.nextInt(4), reading.point().toString(), List.of(reading));
                if (random.nextInt(30) == 0) {
                    harness.pass(Duration.ofMillis(50));
                }
            }
        }
        harness.settle();
        assertThat(harness.estimates("f")).isEqualTo(expected);
    }

    @Test
    void aFeederGoesStraightThroughAgainAfterItsProducerChangesPartition() {
        harness.register(feeder("f"));
        scans("f", 0, 10).forEach(scan -> harness.send(0, "f", scan));
        scans("f", 10, 20).forEach(scan -> harness.send(1, "f", scan));
        assertThat(harness.times("f")).isEqualTo(times(0, 8));

        harness.pass(TopologyHarness.LIMITS.reorder());
        scans("f", 20, STEPS).forEach(scan -> harness.send(1, "f", scan));
        assertThat(harness.estimates("f")).isEqualTo(expected.subList(0, STEPS - 2));
    }

    @Test
    void oneBatchMayHoldSeveralFeedersAndManySteps() {
        List<Reading> batch = new ArrayList<>();
        for (int step = 0; step < STEPS; step++) {
            batch.addAll(scan("g", step));
            batch.addAll(scan("f", step));
        }
        harness.register(feeder("f"));
        harness.register(feeder("g"));
        harness.send(0, "gateway", batch);
        harness.settle();
        assertThat(harness.estimates("f")).isEqualTo(expected);
        assertThat(harness.times("g")).isEqualTo(times(0, STEPS));
    }

    @Test
    void pastTheBoundARegisteredFeedersReadingsStopWaitingAndNoneIsLost() {
        harness.register(feeder("f"));
        harness.caughtUp = false;
        scans("f", 0, 100).forEach(scan -> harness.send(0, null, scan));
        harness.pass(Duration.ZERO);
        assertThat(harness.gauge("held.readings")).isBetween(1.0, (double) TopologyHarness.LIMITS.holdReadings());

        harness.caughtUp = true;
        harness.settle();
        assertThat(harness.times("f")).isEqualTo(times(0, 100));
    }
}

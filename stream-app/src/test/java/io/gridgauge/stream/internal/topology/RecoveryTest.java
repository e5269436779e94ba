package io.gridgauge.stream.internal.topology;

import static io.gridgauge.stream.internal.topology.Scans.direct;
import static io.gridgauge.stream.internal.topology.Scans.feeder;
import static io.gridgauge.stream.internal.topology.Scans.scan;
import static io.gridgauge.stream.internal.topology.Scans.scans;
import static io.gridgauge.stream.internal.topology.Scans.times;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.readings.Reading;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecoveryTest {
    private final TopologyHarness harness = new TopologyHarness();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void crashesAtAnyMomentChangeNoNumberAndRepeatNoStep(long seed) {
        Random random = new Random(seed);
        Deque<Runnable> jobs = new ArrayDeque<>();
        harness.solvers = jobs::add;
        harness.register(feeder("f"));
        for (List<Reading> scan : scans("f", 0, 40)) {
            for (List<Reading> part : List.of(scan.subList(0, 10), scan.subList(10, scan.size()))) {
                harness.send(0, seed % 2 == 0 ? "f" : null, part);
                harness.pass(Duration.ofMillis(400));
                if (random.nextBoolean() && !jobs.isEmpty()) {
                    jobs.remove().run();
                }
                if (random.nextInt(12) == 0) {
                    harness.restart();
                }
            }
        }
        harness.solvers = Runnable::run;
        harness.restart();
        harness.settle();

        assertThat(harness.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 40)));
        assertThat(harness.rejections()).isEmpty();
    }

    @Test
    void aStepThatWentIdleBeforeACrashIsNotPublishedAgain() {
        harness.register(feeder("f"));
        scans("f", 0, 3).forEach(harness::send);
        harness.settle();
        harness.restart();
        harness.settle();
        scans("f", 2, 6).forEach(harness::send);
        harness.settle();

        assertThat(harness.times("f")).isEqualTo(times(0, 6));
        assertThat(harness.count("readings.duplicate")).isEqualTo(27);
    }

    @Test
    void theStoreStaysTheSameSizeAsStepsGoBy() {
        harness.register(feeder("f"));
        scans("f", 0, 200).forEach(harness::send);
        // A cursor, a snapshot, and the journal since.
        assertThat(harness.stored()).hasSizeLessThanOrEqualTo(2 + TopologyHarness.LIMITS.snapshotSteps());
    }
}

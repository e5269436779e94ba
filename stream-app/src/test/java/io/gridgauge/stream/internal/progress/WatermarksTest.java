package io.gridgauge.stream.internal.progress;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class WatermarksTest {
    private static final TopicPartition INPUT = new TopicPartition("readings", 3);
    private static final TopicPartition ROUTED = new TopicPartition("by-feeder", 0);

    private final Watermarks watermarks = new Watermarks();

    @Test
    void withNothingWaitingTheWatermarkIsTheLastLook() {
        look(1_000, 5, 5, 7, 7);
        look(3_000, 5, 5, 7, 7);
        assertThat(watermarks.caughtUp(0, 1_000, 2_000)).isTrue();
        assertThat(watermarks.caughtUp(0, 1_001, 2_000)).isFalse();
        assertThat(watermarks.stalledSinceMs(INPUT)).isEmpty();
    }

    @Test
    void aPartitionWithNoLagIsNotCaughtUpWhileInputWaitsUpstream() {
        look(1_000, 5, 9, 7, 7);
        look(9_000, 5, 9, 7, 7);
        assertThat(watermarks.caughtUp(0, 1_000, 0)).isFalse();
    }

    @Test
    void routedRecordsMustBeConsumedToo() {
        look(1_000, 9, 9, 7, 11);
        look(9_000, 9, 9, 10, 11);
        assertThat(watermarks.caughtUp(0, 1_000, 0)).isFalse();

        look(9_500, 9, 9, 11, 11);
        assertThat(watermarks.caughtUp(0, 1_000, 8_500)).isTrue();
    }

    @Test
    void theWatermarkFollowsABusyStreamWhoseLagIsNeverZero() {
        for (int second = 1; second <= 10; second++) {
            look(second * 1_000L, 100L * second, 100L * second + 30, 100L * second, 100L * second + 30);
        }
        // One look for each of the two stages.
        assertThat(watermarks.caughtUp(0, 8_000, 0)).isTrue();
        assertThat(watermarks.caughtUp(0, 8_001, 0)).isFalse();
        assertThat(watermarks.stalledSinceMs(INPUT)).hasValue(10_000);
    }

    @Test
    void aBrokerOutageDoesNotCountAsSilence() {
        look(1_000, 5, 5, 7, 7);
        watermarks.interrupted();
        assertThat(watermarks.caughtUp(0, 0, 0)).isFalse();

        look(60_000, 5, 5, 7, 7);
        assertThat(watermarks.caughtUp(0, 1_000, 5_000)).isFalse();
        look(65_000, 5, 5, 7, 7);
        assertThat(watermarks.caughtUp(0, 1_000, 5_000)).isTrue();
    }

    @Test
    void aPartitionIsStalledFromTheFirstLookThatFoundRecordsWaitingAtItsOffset() {
        look(1_000, 5, 5, 7, 7);
        look(2_000, 5, 6, 7, 7);
        look(9_000, 5, 8, 7, 7);
        assertThat(watermarks.stalledSinceMs(INPUT)).hasValue(2_000);
        assertThat(watermarks.stalledSinceMs(ROUTED)).isEmpty();
    }

    @Test
    void anOpenTransactionIsNeitherSilenceNorAStall() {
        Offsets open =
                new Offsets(Map.of(INPUT, 5L, ROUTED, 7L), Map.of(INPUT, 9L), Map.of(INPUT, 5L), Map.of(ROUTED, 7L));
        watermarks.observe(1_000, open);
        watermarks.observe(60_000, open);
        assertThat(watermarks.caughtUp(0, 1_000, 0)).isFalse();
        assertThat(watermarks.stalledSinceMs(INPUT)).isEmpty();
        assertThat(watermarks.blockedSince(1_001)).contains(INPUT);
        assertThat(watermarks.blockedSince(1_000)).isEmpty();

        look(61_000, 10, 10, 7, 7);
        assertThat(watermarks.blockedSince(61_000)).isEmpty();
    }

    private void look(long timeMs, long inputConsumed, long inputEnd, long routedConsumed, long routedEnd) {
        watermarks.observe(
                timeMs,
                new Offsets(
                        Map.of(INPUT, inputConsumed, ROUTED, routedConsumed),
                        Map.of(INPUT, inputEnd),
                        Map.of(INPUT, inputEnd),
                        Map.of(ROUTED, routedEnd)));
    }
}

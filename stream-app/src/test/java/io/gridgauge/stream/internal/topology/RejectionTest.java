package io.gridgauge.stream.internal.topology;

import static io.gridgauge.stream.internal.topology.Scans.direct;
import static io.gridgauge.stream.internal.topology.Scans.feeder;
import static io.gridgauge.stream.internal.topology.Scans.scan;
import static io.gridgauge.stream.internal.topology.Scans.scans;
import static io.gridgauge.stream.internal.topology.Scans.time;
import static io.gridgauge.stream.internal.topology.Scans.times;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.wire.RejectedInput;
import io.gridgauge.stream.internal.wire.Topics;
import io.gridgauge.stream.internal.wire.Wire;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class RejectionTest {
    private final TopologyHarness harness = new TopologyHarness();

    @Test
    void anUnreadableRecordIsRejectedAsItCameAndTheStreamGoesOn() {
        byte[] garbage = "{oops".getBytes(UTF_8);
        harness.register(feeder("f"));
        harness.produce(Topics.DEFAULT.readings(), 2, "meter-7", garbage);
        harness.produce(Topics.DEFAULT.readings(), 2, null, null);
        harness.send(scan("f", 0));
        harness.settle();

        assertThat(harness.rejections())
                .extracting(
                        RejectedInput::reason, RejectedInput::partition, RejectedInput::offset, RejectedInput::original)
                .containsExactly(tuple("unreadable", 2, 1L, garbage), tuple("unreadable", 2, 2L, new byte[0]));
        assertThat(harness.on(Topics.DEFAULT.rejected()).get(0).key())
                .asString(UTF_8)
                .isEqualTo("meter-7");
        assertThat(harness.times("f")).containsExactly(time(0));
    }

    @Test
    void aRecordAtTheLimitOnSizeIsUsedAndALongerOneIsRejectedWithoutStoppingItsFeeder() {
        harness.register(feeder("f"));
        harness.produce(Topics.DEFAULT.readings(), 0, "f", padded(scan("f", 0), 1_000_000));
        harness.produce(Topics.DEFAULT.readings(), 0, "f", padded(scan("f", 1), 1_000_001));
        harness.send(scan("f", 1));
        harness.restart();
        harness.settle();

        assertThat(harness.rejections())
                .extracting(RejectedInput::reason, RejectedInput::offset)
                .containsExactly(tuple("too_large", 2L));
        assertThat(harness.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 2)));
    }

    @Test
    void everyReadingOfABatchThatOutgrowsTheLimitInTheJournalReachesTheEstimator() {
        // 500 tags of 1,860 bytes fit in a record, but not once each has the feeder's 200 bytes beside it.
        String feeder = "f".repeat(200);
        String reading = "{\"value\":1,\"tag\":\"" + "\u4e2d".repeat(620) + "\"}";
        String batch = "{\"time\":\"" + time(0) + "\",\"feeder\":\"" + feeder + "\",\"readings\":["
                + String.join(",", Collections.nCopies(500, reading)) + "]}";
        harness.internalLimit = Integer.MAX_VALUE;
        harness.register(feeder(feeder));
        harness.produce(Topics.DEFAULT.readings(), 0, feeder, batch.getBytes(UTF_8));
        harness.restart();
        harness.send(scan(feeder, 0));
        harness.settle();

        assertThat(harness.rejections())
                .hasSize(500)
                .extracting(RejectedInput::reason)
                .containsOnly("unknown_tag");
        assertThat(harness.gauge("feeders.faulted")).isZero();
        assertThat(harness.times(feeder)).containsExactly(time(0));
    }

    @Test
    void aReadingThatCameAloneIsRejectedWithItsOwnBytes() {
        byte[] json = """
                { "time": "2025-06-02T00:00:00Z", "feeder": "f", "bus": "99", "quantity": "vm_pu", "value": 1 }
                """.getBytes(UTF_8);
        harness.register(feeder("f"));
        harness.produce(Topics.DEFAULT.readings(), 0, "f", json);
        harness.settle();

        assertThat(harness.rejections())
                .extracting(RejectedInput::reason, RejectedInput::original)
                .containsExactly(tuple("unknown_bus", json));
    }

    @Test
    void aBadReadingCostsItsBatchNothingElse() {
        List<Reading> batch = new ArrayList<>(scan("f", 0));
        Reading bad = batch.get(0).withValue(Double.NaN);
        batch.add(3, bad);
        harness.register(feeder("f"));
        harness.send(batch);
        harness.settle();

        assertThat(harness.rejections())
                .singleElement()
                .extracting(RejectedInput::original)
                .isEqualTo(Wire.original(bad));
        assertThat(harness.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 1)));
    }

    @Test
    void aReadingFarAheadIsRejectedWithItsOriginEvenAcrossARestart() {
        harness.register(feeder("f"));
        scans("f", 0, 4).forEach(harness::send);
        harness.send(scan("f", 5_000).subList(0, 1));
        for (List<Reading> scan : scans("f", 4, 20)) {
            harness.restart();
            harness.send(scan);
        }
        harness.settle();

        assertThat(harness.times("f")).isEqualTo(times(0, 20));
        assertThat(harness.rejections())
                .extracting(RejectedInput::reason, RejectedInput::offset)
                .containsExactly(tuple("too_far_ahead", 5L));
    }

    @Test
    void anEstimateTooLargeForItsTopicBecomesARejectionInsteadOfAFailedTransaction() {
        harness.fits = record -> !record.topic().equals(Topics.DEFAULT.estimates());
        harness.register(feeder("f"));
        harness.send(scan("f", 0));
        harness.settle();

        assertThat(harness.times("f")).isEmpty();
        assertThat(harness.rejections()).singleElement().satisfies(rejection -> {
            assertThat(rejection.reason()).isEqualTo("estimate_too_large");
            assertThat(rejection.detail()).contains("max.message.bytes");
        });
    }

    /** A JSON array of the readings, with spaces after it up to this many bytes. */
    private static byte[] padded(List<Reading> readings, int bytes) {
        String json = readings.stream()
                .map(reading -> new String(Wire.original(reading), UTF_8))
                .collect(Collectors.joining(",", "[", "]"));
        return (json + " ".repeat(bytes - json.length())).getBytes(UTF_8);
    }
}

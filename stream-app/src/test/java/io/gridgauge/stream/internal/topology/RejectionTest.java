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
import java.util.List;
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
}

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
import io.gridgauge.stream.internal.wire.Rejection;
import io.gridgauge.stream.internal.wire.Topics;
import io.gridgauge.stream.internal.wire.Wire;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RejectionTest {
    private final Rig rig = new Rig();

    @Test
    void anUnreadableRecordIsRejectedAsItCameAndTheStreamGoesOn() {
        byte[] garbage = "{oops".getBytes(UTF_8);
        rig.register(feeder("f"));
        rig.produce(Topics.DEFAULT.readings(), 2, "meter-7", garbage);
        rig.produce(Topics.DEFAULT.readings(), 2, null, null);
        rig.send(scan("f", 0));
        rig.settle();

        assertThat(rig.rejections())
                .extracting(Rejection::reason, Rejection::partition, Rejection::offset, Rejection::original)
                .containsExactly(tuple("unreadable", 2, 1L, garbage), tuple("unreadable", 2, 2L, new byte[0]));
        assertThat(rig.on(Topics.DEFAULT.rejected()).get(0).key())
                .asString(UTF_8)
                .isEqualTo("meter-7");
        assertThat(rig.times("f")).containsExactly(time(0));
    }

    @Test
    void aReadingThatCameAloneIsRejectedWithItsOwnBytes() {
        byte[] json = """
                { "time": "2025-06-02T00:00:00Z", "feeder": "f", "bus": "99", "quantity": "vm_pu", "value": 1 }
                """.getBytes(UTF_8);
        rig.register(feeder("f"));
        rig.produce(Topics.DEFAULT.readings(), 0, "f", json);
        rig.settle();

        assertThat(rig.rejections())
                .extracting(Rejection::reason, Rejection::original)
                .containsExactly(tuple("unknown_bus", json));
    }

    @Test
    void aBadReadingCostsItsBatchNothingElse() {
        List<Reading> batch = new ArrayList<>(scan("f", 0));
        Reading bad = batch.get(0).withValue(Double.NaN);
        batch.add(3, bad);
        rig.register(feeder("f"));
        rig.send(batch);
        rig.settle();

        assertThat(rig.rejections())
                .singleElement()
                .extracting(Rejection::original)
                .isEqualTo(Wire.original(bad));
        assertThat(rig.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 1)));
    }

    @Test
    void aReadingFarAheadIsRejectedWithItsOriginEvenAcrossARestart() {
        rig.register(feeder("f"));
        scans("f", 0, 4).forEach(rig::send);
        rig.send(scan("f", 5_000).subList(0, 1));
        for (List<Reading> scan : scans("f", 4, 20)) {
            rig.restart();
            rig.send(scan);
        }
        rig.settle();

        assertThat(rig.times("f")).isEqualTo(times(0, 20));
        assertThat(rig.rejections())
                .extracting(Rejection::reason, Rejection::offset)
                .containsExactly(tuple("too_far_ahead", 5L));
    }

    @Test
    void anEstimateTooLargeForItsTopicBecomesARejectionInsteadOfAFailedTransaction() {
        rig.fits = record -> !record.topic().equals(Topics.DEFAULT.estimates());
        rig.register(feeder("f"));
        rig.send(scan("f", 0));
        rig.settle();

        assertThat(rig.times("f")).isEmpty();
        assertThat(rig.rejections()).singleElement().satisfies(rejection -> {
            assertThat(rejection.reason()).isEqualTo("estimate_too_large");
            assertThat(rejection.detail()).contains("max.message.bytes");
        });
    }
}

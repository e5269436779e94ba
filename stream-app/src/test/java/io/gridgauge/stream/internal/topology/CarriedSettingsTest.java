package io.gridgauge.stream.internal.topology;

import static io.gridgauge.stream.internal.topology.Scans.feeder;
import static io.gridgauge.stream.internal.topology.Scans.scan;
import static io.gridgauge.stream.internal.topology.Scans.scans;
import static io.gridgauge.stream.internal.topology.Scans.time;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Learning;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.Topics;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a registration and a reading carry beside their records' first fields reaches the estimator. */
class CarriedSettingsTest {
    private final TopologyHarness harness = new TopologyHarness();

    @ParameterizedTest
    @CsvSource({"PT3H, 27", "PT12H, 0"})
    void howLateAReadingMayBeHoldsAcrossASnapshotAndARestart(Duration late, int rejected) {
        harness.register(feeder("f"), Learning.DEFAULTS.withLate(late));
        scans("f", 0, 24).forEach(harness::send);
        harness.restart();
        harness.send(scan("f", time(2).plusSeconds(1)));

        assertThat(harness.rejections())
                .hasSize(rejected)
                .allMatch(rejection -> rejection.reason().equals("too_old"));
    }

    @Test
    void aRejectedReadingKeepsItsPhase() {
        PhaseReading stray =
                new PhaseReading(Reading.of(time(0), "f", Point.atBus("nosuch", Quantity.VM_PU), 1), Phase.B);
        harness.register(feeder("f"));
        harness.send(List.of(stray, stray), "f");

        assertThat(harness.rejections())
                .hasSize(2)
                .allSatisfy(rejection -> assertThat(TopologyHarness.WIRE.decodeReadings(rejection.original()))
                        .containsExactly(new Incoming.Valid(stray.reading(), Phase.B)));
    }

    @Test
    void aBatchOfLongNamesIsSplitIntoRecordsThatTheInternalTopicsTake() {
        String feeder = "f".repeat(200);
        String name = "\u4e2d".repeat(600);
        Reading reading = Reading.of(time(0), feeder, new Point.Tag(name), 1);
        harness.internalLimit = 600_000;
        harness.send(Collections.nCopies(450, reading));

        assertThat(harness.stored().values()).hasSize(2).allMatch(value -> value.length < 600_000);
        harness.pass(Duration.ZERO);
        assertThat(harness.gauge("held.readings")).isEqualTo(450);
    }

    @Test
    void aBatchThatGrowsPastTheLimitOnReadingsWhenItIsEncodedAgainIsSplit() {
        // The feeder's id stands once in 940 KB of JSON, and in each of the 500 readings that it gives.
        String reading = "{\"time\":0,\"value\":1,\"tag\":\"" + "\u4e2d".repeat(620) + "\"}";
        String feeder = "f".repeat(200);
        String batch = "{\"feeder\":\"" + feeder + "\",\"readings\":["
                + String.join(",", Collections.nCopies(500, reading)) + "]}";
        harness.internalLimit = Integer.MAX_VALUE;
        harness.produce(Topics.DEFAULT.readings(), 0, feeder, batch.getBytes(UTF_8));
        harness.pass(TopologyHarness.LIMITS.hold());

        assertThat(harness.rejections())
                .hasSize(500)
                .allMatch(rejection -> rejection.reason().equals("unknown_feeder"));
    }
}

package io.gridgauge.cli.internal.service;

import static io.gridgauge.cli.internal.service.TestTopics.PATIENCE;
import static io.gridgauge.cli.internal.service.TestTopics.direct;
import static io.gridgauge.cli.internal.service.TestTopics.feeder;
import static io.gridgauge.cli.internal.service.TestTopics.scans;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.cli.internal.StandInRegistry;
import io.gridgauge.cli.internal.broker.SharedBroker;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.stream.internal.client.Cluster;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.service.EstimatorService;
import io.gridgauge.stream.internal.wire.RejectedInput;
import io.gridgauge.stream.internal.wire.Wire;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

@SuppressWarnings("FutureReturnValueIgnored") // A lost record fails the comparison of estimates.
class RegistryOutageTest {
    private static final int STEPS = 8;

    private final Feeder plain = feeder("plain", "case9");
    private final Feeder keyed = feeder("keyed", "case9");
    private final Feeder unkeyed = feeder("unkeyed", "case9");

    @Test
    void aSchemaThatIsOutOfReachHoldsBackOnlyItsOwnRecordsAndLosesNone() throws Exception {
        try (StandInRegistry registry = StandInRegistry.plain();
                TestTopics kafka = new TestTopics(settingsFor(registry), Cluster::prepare);
                Producer<byte[], byte[]> producer = kafka.producer(Map.of())) {
            Wire withRegistry = kafka.settings.wire();
            Wire without = Wire.singleObject(kafka.settings.topics());
            String readings = kafka.settings.topics().readings();
            Feeders.register(kafka.settings, List.of(plain, keyed, unkeyed));
            withRegistry.encodeReadings(List.of());
            producer.send(new ProducerRecord<>(
                    readings, key(plain), without.encodeReadings(scans(plain, 1).get(0))));

            // A copy of the settings has a codec of its own, which has not seen the readings' schema.
            try (EstimatorService service = EstimatorService.start(kafka.settings.with("gridgauge.threads", "1"))) {
                kafka.awaitEstimates(1);
                registry.failWith(503);
                for (int step = 0; step < STEPS; step++) {
                    Wire ofKeyed = step == 2 ? withRegistry : without;
                    producer.send(new ProducerRecord<>(
                            readings,
                            key(keyed),
                            ofKeyed.encodeReadings(scans(keyed, STEPS).get(step))));
                    producer.send(new ProducerRecord<>(
                            readings,
                            withRegistry.encodeReadings(scans(unkeyed, STEPS).get(step))));
                    producer.send(new ProducerRecord<>(
                            readings,
                            key(plain),
                            without.encodeReadings(scans(plain, STEPS).get(step))));
                }
                producer.send(new ProducerRecord<>(readings, new byte[] {0, 0, 0, 9, 9, 1}));
                producer.send(new ProducerRecord<>(readings, key(plain), "no reading".getBytes(UTF_8)));

                kafka.await(
                        "the feeder that needs no schema",
                        () -> kafka.estimates(plain).size() == STEPS);
                kafka.awaitNotReady(service.port(), "schema registry");
                assertThat(kafka.estimates(unkeyed)).isEmpty();

                registry.failWith(0);
                kafka.awaitEstimates(3 * STEPS);
                assertThat(service.awaitReady(PATIENCE)).isTrue();
            }
            for (Feeder feeder : List.of(plain, keyed, unkeyed)) {
                assertThat(kafka.estimates(feeder)).as(feeder.id()).isEqualTo(direct(feeder, scans(feeder, STEPS)));
            }
            assertThat(kafka.rejections())
                    .extracting(RejectedInput::reason)
                    .containsExactly("unreadable", "unreadable");
        }
    }

    private static KafkaSettings settingsFor(StandInRegistry registry) {
        KafkaSettings settings = KafkaSettings.of(SharedBroker.bootstrap());
        for (Map.Entry<String, String> property : registry.properties().entrySet()) {
            settings = settings.with(property.getKey(), property.getValue());
        }
        return settings;
    }

    private static byte[] key(Feeder feeder) {
        return feeder.id().getBytes(UTF_8);
    }
}

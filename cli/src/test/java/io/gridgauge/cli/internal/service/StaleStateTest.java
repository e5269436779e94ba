package io.gridgauge.cli.internal.service;

import static io.gridgauge.cli.internal.service.TestTopics.PATIENCE;
import static io.gridgauge.cli.internal.service.TestTopics.direct;
import static io.gridgauge.cli.internal.service.TestTopics.feeder;
import static io.gridgauge.cli.internal.service.TestTopics.get;
import static io.gridgauge.cli.internal.service.TestTopics.metric;
import static io.gridgauge.cli.internal.service.TestTopics.scans;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.cli.internal.broker.SharedBroker;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.client.Clients;
import io.gridgauge.stream.internal.client.Cluster;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.service.EstimatorService;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A state folder that comes back after the changelog has forgotten what was deleted meanwhile. */
class StaleStateTest {
    private final TestTopics kafka = new TestTopics(
            KafkaSettings.of(SharedBroker.bootstrap()).with("gridgauge.partitions", "1"), Cluster::prepare);
    private final KafkaSettings settings = kafka.settings.with("gridgauge.snapshot.steps", "4");
    private final TopicPartition changelog =
            new TopicPartition(settings.topics().prefix() + "-estimator-state-changelog", 0);

    @AfterEach
    void unsubscribe() {
        kafka.close();
    }

    @Test
    void itNeitherRevivesARetiredFeederNorSwallowsAnothersReadings(@TempDir Path folder) throws Exception {
        Feeder retired = feeder("retired", "case9");
        Feeder kept = feeder("kept", "case9");
        List<List<Reading>> scans = scans(kept, 40);
        KafkaSettings withFolder = settings.with("gridgauge.state.dir", folder.toString());
        Feeders.register(settings, List.of(retired, kept));
        kafka.publish(scans(retired, 5));
        kafka.publish(scans.subList(0, 10));
        try (EstimatorService first = EstimatorService.start(withFolder)) {
            kafka.awaitEstimates(15);
            assertThat(first.awaitReady(PATIENCE)).isTrue();
        }

        try (EstimatorService elsewhere = EstimatorService.start(settings)) {
            kafka.publish(scans.subList(10, 30));
            Feeders.retire(settings, "retired");
            kafka.awaitEstimates(35);
            kafka.await(
                    "the retirement",
                    () -> !get(elsewhere.port(), "/metrics").body().contains("feeder=\"retired\""));
            expireTombstones();
        }

        try (EstimatorService back = EstimatorService.start(withFolder)) {
            assertThat(back.awaitReady(PATIENCE)).isTrue();
            kafka.publish(scans.subList(30, 40));
            kafka.await(
                    "the last steps, or a sign of stale state",
                    () -> kafka.seen.size() >= 45 || metric(back.port(), "gridgauge_pending_inputs") < 0);
            assertThat(get(back.port(), "/metrics").body().lines())
                    .noneMatch(line -> line.contains("feeder=\"retired\""));
        }
        assertThat(kafka.estimates(kept)).isEqualTo(direct(kept, scans));
    }

    private void expireTombstones() throws Exception {
        List<AlterConfigOp> changes = Map.of(
                        "delete.retention.ms", "1", "segment.ms", "200", "min.cleanable.dirty.ratio", "0")
                .entrySet()
                .stream()
                .map(setting -> new AlterConfigOp(
                        new ConfigEntry(setting.getKey(), setting.getValue()), AlterConfigOp.OpType.SET))
                .toList();
        try (Admin admin = Admin.create(settings.kafka());
                Consumer<byte[], byte[]> consumer = Clients.consumer(settings)) {
            admin.incrementalAlterConfigs(
                            Map.of(new ConfigResource(ConfigResource.Type.TOPIC, changelog.topic()), changes))
                    .all()
                    .get();
            consumer.assign(List.of(changelog));
            // Held readings add to the changelog, which rolls its segments, and delete nothing.
            List<List<Reading>> filler = scans(feeder("unregistered", "case9"), 1);
            kafka.await("the tombstones to expire", () -> {
                kafka.publish(filler);
                return !hasTombstones(consumer);
            });
        }
    }

    private boolean hasTombstones(Consumer<byte[], byte[]> consumer) {
        consumer.seekToBeginning(List.of(changelog));
        long end = consumer.endOffsets(List.of(changelog)).get(changelog);
        boolean found = false;
        while (!found && consumer.position(changelog) < end) {
            found = consumer.poll(Duration.ofMillis(100)).records(changelog).stream()
                    .anyMatch(record -> record.value() == null);
        }
        return found;
    }
}

package io.gridgauge.cli.internal.service;

import static io.gridgauge.cli.internal.service.TestTopics.PATIENCE;
import static io.gridgauge.cli.internal.service.TestTopics.direct;
import static io.gridgauge.cli.internal.service.TestTopics.feeder;
import static io.gridgauge.cli.internal.service.TestTopics.get;
import static io.gridgauge.cli.internal.service.TestTopics.scans;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.service.EstimatorService;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;

/** The service on clusters that others have set up. */
class ManagedClusterTest {
    @TempDir
    Path directory;

    /** Allows no records over the broker's default, and no internal topics for the application {@code banned}. */
    public static final class Policy implements CreateTopicPolicy {
        @Override
        public void validate(RequestMetadata topic) {
            if (topic.configs().containsKey("max.message.bytes")
                    || topic.topic().startsWith("banned-")) {
                throw new PolicyViolationException("ask the platform team for " + topic.topic());
            }
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    @Test
    @Execution(CONCURRENT)
    void underATopicPolicyItRunsOnTopicsAsAProducerWouldMakeThemOrStopsWithThePolicysWords() throws Exception {
        Feeder feeder = feeder("f", "case9");
        try (EmbeddedBroker broker = EmbeddedBroker.start(
                        0, directory, Map.of("create.topic.policy.class.name", Policy.class.getName()));
                TestTopics kafka =
                        new TestTopics(KafkaSettings.of(broker.bootstrap()), ManagedClusterTest::createWithDefaults);
                Admin admin = Admin.create(kafka.settings.kafka())) {
            Feeders.register(kafka.settings, List.of(feeder));
            kafka.publish(scans(feeder, 5));
            try (EstimatorService service = EstimatorService.start(kafka.settings)) {
                kafka.awaitEstimates(5);
                assertThat(service.awaitReady(PATIENCE)).isTrue();
                assertThat(get(service.port(), "/health/ready").body())
                        .contains(kafka.settings.topics().feeders() + " will delete registrations", "LogAppendTime");
            }
            assertThat(kafka.seen).isEqualTo(direct(feeder, scans(feeder, 5)));
            String routed = kafka.settings.topics().prefix() + "-estimator-by-feeder-repartition";
            assertThat(admin.describeTopics(List.of(routed))
                            .allTopicNames()
                            .get()
                            .get(routed)
                            .partitions())
                    .hasSize(4);

            try (EstimatorService banned = EstimatorService.start(kafka.settings.with("application.id", "banned"))) {
                assertThat(banned.awaitReady(PATIENCE)).isFalse();
                assertThat(banned.awaitStop().orElseThrow()).hasMessageContaining("ask the platform team for banned-");
            }
        }
    }

    @Test
    @Execution(CONCURRENT)
    void aTransactionLogThatCannotBeReplicatedIsNamedWithItsSetting() throws Exception {
        String setting = "transaction.state.log.replication.factor";
        try (EmbeddedBroker broker = EmbeddedBroker.start(0, directory, Map.of(setting, "3"));
                TestTopics kafka = new TestTopics(broker.bootstrap());
                EstimatorService service = EstimatorService.start(kafka.settings.with("max.block.ms", "2000"))) {
            kafka.awaitNotReady(service.port(), setting + "=3");
            assertThat(get(service.port(), "/health/live").statusCode()).isEqualTo(200);
        }
    }

    private static void createWithDefaults(KafkaSettings settings) {
        List<NewTopic> topics = Stream.of(
                        "readings",
                        "feeders",
                        "estimates",
                        "estimates.json",
                        "estimates.phases",
                        "estimates.revised",
                        "findings",
                        "rejected")
                .map(name -> new NewTopic(
                        settings.topics().prefix() + "." + name, name.equals("feeders") ? 3 : 1, (short) 1))
                .toList();
        try (Admin admin = Admin.create(settings.kafka())) {
            admin.createTopics(topics)
                    .all()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        }
    }
}

package io.gridgauge.stream.internal.service;

import io.gridgauge.stream.internal.client.TopicSurvey;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.clients.admin.FenceProducersOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether the cluster can run a transaction. Where it cannot, as when there are too few brokers for its own
 * topics, Kafka Streams waits for ever and reports no error. Thread-safe.
 */
final class TransactionProbe {
    private static final int TIMEOUT_MS = 5_000;
    private static final List<String> REPLICATION_SETTINGS = List.of(
            "transaction.state.log.replication.factor",
            "transaction.state.log.min.isr",
            "offsets.topic.replication.factor");

    private final Admin admin;
    private final String transactionalId;
    private volatile @Nullable String failure = "no transaction has been tried yet";

    TransactionProbe(Admin admin, String applicationId) {
        this.admin = admin;
        this.transactionalId = applicationId + "-probe-" + Uuid.randomUuid();
    }

    /** Why the last probe failed; empty if it succeeded. */
    Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    /** Starts a producer's epoch under an id of its own, which takes a replicated write to the transaction log. */
    void probe() {
        try {
            TopicSurvey.await(
                    admin.fenceProducers(List.of(transactionalId), new FenceProducersOptions().timeoutMs(TIMEOUT_MS))
                            .all());
            failure = null;
        } catch (AuthorizationException | UnsupportedVersionException e) {
            // The probe cannot tell. If the application's own transactions are refused too, that stops it.
            failure = null;
        } catch (InterruptException closing) {
            throw closing;
        } catch (KafkaException e) {
            failure = diagnose();
        }
    }

    private String diagnose() {
        Collection<Node> brokers;
        try {
            brokers = TopicSurvey.await(admin.describeCluster(new DescribeClusterOptions().timeoutMs(TIMEOUT_MS))
                    .nodes());
        } catch (KafkaException e) {
            return "no broker answers";
        }
        List<String> unmet = brokers.stream()
                .limit(1)
                .flatMap(broker -> settingsAbove(brokers.size(), broker))
                .toList();
        return "the cluster cannot start a transaction with " + brokers.size() + " broker(s) up. "
                + (unmet.isEmpty()
                        ? "Check that __transaction_state exists and has its replicas in sync (transaction.state.log.replication.factor)"
                        : "Start more, or lower the brokers' " + String.join(", ", unmet));
    }

    private Stream<String> settingsAbove(int brokers, Node broker) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.BROKER, broker.idString());
        try {
            return TopicSurvey.await(
                            admin.describeConfigs(List.of(resource), new DescribeConfigsOptions().timeoutMs(TIMEOUT_MS))
                                    .all())
                    .values()
                    .stream()
                    .flatMap(config -> REPLICATION_SETTINGS.stream().map(config::get))
                    .filter(entry ->
                            entry != null && entry.value() != null && Integer.parseInt(entry.value()) > brokers)
                    .map(entry -> entry.name() + "=" + entry.value());
        } catch (KafkaException notOursToRead) {
            return Stream.empty();
        }
    }
}

package io.gridgauge.stream.internal.client;

import io.gridgauge.stream.internal.wire.Topics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates topics with the settings that suit them, and with fewer where the cluster's policy refuses those. */
final class TopicCreation {
    private static final Logger LOG = LoggerFactory.getLogger(TopicCreation.class);
    private static final int DEFAULT_PARTITIONS = 4;

    /** Kafka Streams' properties {@code topic.NAME} that apply to the public topics too. */
    private static final List<String> USERS_SETTINGS =
            List.of(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG);

    private final KafkaSettings settings;
    private final Admin admin;
    private final int partitions;
    private final Optional<Short> replicas;

    TopicCreation(KafkaSettings settings, Admin admin, Set<String> existing) {
        this.settings = settings;
        this.admin = admin;
        this.partitions = partitions(existing);
        // Without a replication factor, the broker's default applies.
        this.replicas = property("replication.factor")
                .filter(text -> !text.equals("-1"))
                .map(text -> (short) Cluster.positive("replication.factor", text));
    }

    void create(List<String> names) {
        Map<String, KafkaFuture<Void>> creations = admin.createTopics(
                        names.stream().map(name -> topic(name, preferred(name))).toList(), options())
                .values();
        List<String> plainer = new ArrayList<>();
        for (String name : names) {
            try {
                await(name, creations);
            } catch (ClusterException refusal) {
                createPlainer(name, refusal);
                plainer.add(name);
            }
        }
        if (!plainer.isEmpty()) {
            LOG.warn(
                    "The cluster refused our settings for {}, so they have some of its defaults."
                            + " For larger records, set topic.max.message.bytes to what it allows",
                    String.join(", ", plainer));
        }
    }

    /** Leaves out each of our own preferences in turn, and then all of them. */
    private void createPlainer(String name, ClusterException first) {
        List<Map<String, String>> attempts = new ArrayList<>();
        for (String key : preferred(name).keySet().stream().sorted().toList()) {
            attempts.add(preferred(name));
            attempts.get(attempts.size() - 1).remove(key);
        }
        attempts.add(Map.of());
        ClusterException refusal = first;
        for (Map<String, String> attempt : attempts) {
            if (!(refusal.getCause() instanceof PolicyViolationException
                    || refusal.getCause() instanceof InvalidConfigurationException)) {
                break;
            }
            try {
                await(
                        name,
                        admin.createTopics(List.of(topic(name, attempt)), options())
                                .values());
                return;
            } catch (ClusterException e) {
                refusal = e;
            }
        }
        throw refusal;
    }

    /** The settings that the topic can do without. */
    private Map<String, String> preferred(String name) {
        Topics topics = settings.topics();
        Map<String, String> config = new HashMap<>();
        if (name.equals(topics.readings())) {
            // Whatever time a gateway stamps on a record, retention counts from its arrival.
            config.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
        } else {
            config.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(2 * KafkaSettings.MAX_REQUEST_BYTES));
        }
        if (name.equals(topics.findings())) {
            // A finding is published only when it changes, and may stand for years.
            config.put(TopicConfig.RETENTION_MS_CONFIG, "-1");
        }
        return config;
    }

    private NewTopic topic(String name, Map<String, String> preferred) {
        Map<String, String> config = new HashMap<>(preferred);
        USERS_SETTINGS.forEach(key -> property("topic." + key).ifPresent(value -> config.put(key, value)));
        if (name.equals(settings.topics().feeders())) {
            config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
        }
        return new NewTopic(name, Optional.of(partitions), replicas).configs(config);
    }

    /**
     * New topics follow the feeders topic, or else the readings topic. A single partition there is not followed: it is
     * what a broker gives a topic that a producer made by writing to it.
     */
    private int partitions(Set<String> existing) {
        Topics topics = settings.topics();
        if (existing.contains(topics.feeders())) {
            return partitionsOf(topics.feeders());
        }
        int readings = existing.contains(topics.readings()) ? partitionsOf(topics.readings()) : 1;
        return readings > 1 ? readings : Cluster.positiveOption(settings, "partitions", DEFAULT_PARTITIONS);
    }

    private int partitionsOf(String name) {
        DescribeTopicsOptions options = new DescribeTopicsOptions().timeoutMs(Cluster.CALL_TIMEOUT_MILLIS);
        return Cluster.await(
                        settings,
                        "describe the topic " + name,
                        admin.describeTopics(List.of(name), options).allTopicNames())
                .values()
                .iterator()
                .next()
                .partitions()
                .size();
    }

    private void await(String name, Map<String, KafkaFuture<Void>> creations) {
        try {
            Cluster.await(settings, "create the topic " + name, Objects.requireNonNull(creations.get(name)));
        } catch (ClusterException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw e;
            }
        }
    }

    private Optional<String> property(String key) {
        return Optional.ofNullable(settings.kafka().get(key)).map(Object::toString);
    }

    private static CreateTopicsOptions options() {
        return new CreateTopicsOptions().timeoutMs(Cluster.CALL_TIMEOUT_MILLIS);
    }
}

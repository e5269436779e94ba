package io.gridgauge.stream.internal.client;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;

/** Asks the broker about topics. */
public final class TopicSurvey {
    private static final int TRIES = 50;
    private static final Duration PAUSE = Duration.ofMillis(200);

    private final Admin admin;

    public TopicSurvey(Admin admin) {
        this.admin = admin;
    }

    /** Empty if the topic does not exist, or we may not know of it. */
    public Optional<TopicInfo> find(String topic) {
        try {
            DescribeTopicsOptions options = new DescribeTopicsOptions().includeAuthorizedOperations(true);
            TopicDescription description = await(
                            admin.describeTopics(List.of(topic), options).allTopicNames())
                    .values()
                    .iterator()
                    .next();
            Set<AclOperation> allowed = description.authorizedOperations();
            List<ConfigEntry> entries = settings(topic);
            return Optional.of(new TopicInfo(
                    topic,
                    description.topicId().toString(),
                    description.partitions().size(),
                    entries.stream().collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value)),
                    entries.stream()
                            .filter(entry -> entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
                            .map(ConfigEntry::name)
                            .collect(Collectors.toSet()),
                    allowed == null || allowed.isEmpty() || allowed.contains(AclOperation.WRITE)));
        } catch (UnknownTopicOrPartitionException | AuthorizationException e) {
            return Optional.empty();
        }
    }

    /** As {@link #find}, for a topic that was created a moment ago and may not have reached the broker that answers. */
    public Optional<TopicInfo> awaitCreated(String topic) {
        Optional<TopicInfo> found = find(topic);
        for (int tries = 1; found.isEmpty() && tries < TRIES; tries++) {
            Utils.sleep(PAUSE.toMillis());
            found = find(topic);
        }
        return found;
    }

    /** Throws the cause of a failed call as it is. */
    public static <T> T await(KafkaFuture<T> question) {
        try {
            return question.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException known ? known : new KafkaException(e);
        }
    }

    private List<ConfigEntry> settings(String topic) {
        try {
            ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
            return await(admin.describeConfigs(List.of(resource)).all()).values().stream()
                    .flatMap(config -> config.entries().stream())
                    .filter(entry -> entry.value() != null)
                    .toList();
        } catch (AuthorizationException e) {
            return List.of();
        }
    }
}

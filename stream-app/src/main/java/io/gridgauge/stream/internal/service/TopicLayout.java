package io.gridgauge.stream.internal.service;

import io.gridgauge.stream.internal.client.Cluster;
import io.gridgauge.stream.internal.client.ClusterException;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.TopicInfo;
import io.gridgauge.stream.internal.client.TopicSurvey;
import io.gridgauge.stream.internal.topology.EstimatorTopology;
import io.gridgauge.stream.internal.wire.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.config.TopicConfig;
import org.slf4j.LoggerFactory;

/**
 * The installation's topics as they are at start, and what follows from them for the topology.
 *
 * @param found the topics that exist, by name. The internal ones are missing at the first start
 */
record TopicLayout(Topics topics, String applicationId, Map<String, TopicInfo> found) {
    private static final int DEFAULT_PARTITIONS = 4;
    private static final Duration DEFAULT_TOMBSTONE_RETENTION = Duration.ofDays(1);

    /**
     * Creates the missing topics and reads the settings of all. The topics for findings and phases may stay missing,
     * since a principal with the rights that release 1 asked for has none to them.
     */
    static TopicLayout prepare(KafkaSettings settings, TopicSurvey survey) {
        Topics topics = settings.topics();
        String applicationId = settings.applicationId();
        List<String> created = new ArrayList<>(List.of(
                topics.readings(), topics.feeders(), topics.estimates(), topics.estimatesJson(), topics.rejected()));
        Cluster.prepare(settings, created);
        List<String> others = new ArrayList<>(
                List.of(EstimatorTopology.routedTopic(applicationId), EstimatorTopology.changelogTopic(applicationId)));
        List<String> optional = List.of(topics.findings(), topics.phases());
        try {
            Cluster.prepare(settings, optional);
            created.addAll(optional);
        } catch (ClusterException e) {
            LoggerFactory.getLogger(TopicLayout.class).warn("{}", e.getMessage());
            others.addAll(optional);
        }
        return new TopicLayout(
                topics,
                applicationId,
                Stream.concat(
                                created.stream().map(survey::awaitCreated),
                                others.stream().map(survey::find))
                        .flatMap(Optional::stream)
                        .collect(Collectors.toMap(TopicInfo::name, topic -> topic)));
    }

    Optional<TopicInfo> topic(String name) {
        return Optional.ofNullable(found.get(name));
    }

    Optional<TopicInfo> routed() {
        return topic(EstimatorTopology.routedTopic(applicationId));
    }

    Optional<TopicInfo> changelog() {
        return topic(EstimatorTopology.changelogTopic(applicationId));
    }

    /**
     * The internal topics' partitions, which they keep for good. New ones follow the readings topic, unless that has
     * fewer than were asked for, or the single one that a broker gives a topic which a producer made.
     */
    int partitions(Optional<Integer> asked) {
        int readings = topic(topics.readings()).map(TopicInfo::partitions).orElse(1);
        return routed().or(this::changelog)
                .map(TopicInfo::partitions)
                .orElse(Math.max(readings, asked.orElse(readings == 1 ? DEFAULT_PARTITIONS : readings)));
    }

    boolean hasBrokerTimestamps() {
        return topic(topics.readings()).filter(TopicInfo::hasBrokerTimestamps).isPresent();
    }

    /** How long the changelog is sure to remember that a key was deleted. */
    Duration tombstoneRetention() {
        return changelog()
                .flatMap(changelog -> changelog.number(TopicConfig.DELETE_RETENTION_MS_CONFIG))
                .map(Duration::ofMillis)
                .orElse(DEFAULT_TOMBSTONE_RETENTION);
    }

    /** The topic whose limit on records new internal topics copy: the cluster allows it, and any registration fits. */
    Optional<TopicInfo> sizeModel() {
        return Stream.of(topics.feeders(), topics.estimates())
                .flatMap(name -> topic(name).stream())
                .filter(topic ->
                        topic.setting(TopicConfig.MAX_MESSAGE_BYTES_CONFIG).isPresent())
                .findFirst();
    }

    boolean isWritable(String name) {
        return topic(name).filter(TopicInfo::writable).isPresent();
    }
}

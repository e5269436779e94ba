package io.gridgauge.stream.internal.service;

import io.gridgauge.stream.internal.client.TopicInfo;
import io.gridgauge.stream.internal.client.TopicSurvey;
import io.gridgauge.stream.internal.topology.EstimatorTopology;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.streams.KafkaStreams;

/** Keeps the {@link StateDirectory}'s record of which copies are in use. For one thread. */
final class StateStamper {
    private static final Duration INTERVAL = Duration.ofMinutes(1);

    private final StateDirectory directory;
    private final KafkaStreams streams;
    private final TopicSurvey survey;
    private final String applicationId;
    private Set<String> stamped = Set.of();
    private Instant stampedAt = Instant.EPOCH;

    StateStamper(StateDirectory directory, KafkaStreams streams, TopicSurvey survey, String applicationId) {
        this.directory = directory;
        this.streams = streams;
        this.survey = survey;
        this.applicationId = applicationId;
    }

    /** Call it only while the instance is ready, and so in step with the changelog. */
    void stampIfDue() {
        Instant now = Instant.now();
        Set<String> tasks = streams.metadataForLocalThreads().stream()
                .flatMap(thread -> Stream.concat(thread.activeTasks().stream(), thread.standbyTasks().stream()))
                .map(task -> task.taskId().toString())
                .collect(Collectors.toSet());
        if (directory.temporary() || (tasks.equals(stamped) && now.isBefore(stampedAt.plus(INTERVAL)))) {
            return;
        }
        stamped = tasks;
        stampedAt = now;
        Optional<TopicInfo> changelog = survey.find(EstimatorTopology.changelogTopic(applicationId));
        try {
            if (changelog.isPresent()) {
                directory.stamp(applicationId, tasks, changelog.get().id(), now);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

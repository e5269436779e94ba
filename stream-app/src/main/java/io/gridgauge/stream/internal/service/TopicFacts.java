package io.gridgauge.stream.internal.service;

import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.solving.OutputRecord;
import io.gridgauge.stream.internal.topology.EstimatorTopology;
import io.gridgauge.stream.internal.wire.Topics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.SimpleRecord;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/**
 * What the broker says, at start, about the topics that the topology must fit.
 *
 * @param partitions of the internal topics. They keep theirs for good, so the readings topic can gain some
 * @param maxBytes each output topic's limit on a record, after compression
 * @param maxRequestBytes the producer's limit on a record, before compression
 */
record TopicFacts(int partitions, Map<String, Integer> maxBytes, int maxRequestBytes, Compression compression) {
    private static final int DEFAULT_BROKER_LIMIT = 1 << 20;
    private static final int FRAMING_BYTES = 2_048;
    private static final int TRIES = 50;
    private static final long PAUSE_MS = 200;

    static TopicFacts fetch(KafkaSettings settings, StreamsConfig streams) {
        Topics topics = settings.topics();
        Map<String, Object> producer = streams.getProducerConfigs("");
        try (Admin admin = Admin.create(settings.kafka())) {
            String routed = EstimatorTopology.routedTopic(StreamsSettings.applicationId(settings));
            int partitions = answer(describe(admin, routed))
                    .orElseGet(() -> onceKnown(topics.readings(), topic -> describe(admin, topic)))
                    .partitions()
                    .size();
            Map<String, Integer> maxBytes = new HashMap<>();
            for (String topic : List.of(topics.estimates(), topics.estimatesJson(), topics.rejected())) {
                maxBytes.put(topic, maxBytes(admin, topic));
            }
            return new TopicFacts(
                    partitions,
                    maxBytes,
                    Integer.parseInt(String.valueOf(producer.get(ProducerConfig.MAX_REQUEST_SIZE_CONFIG))),
                    Compression.of(String.valueOf(producer.get(ProducerConfig.COMPRESSION_TYPE_CONFIG)))
                            .build());
        }
    }

    /** Whether both the producer and the broker will take the record. Compresses it only if that decides. */
    boolean fits(OutputRecord record) {
        int bytes = record.value().length + FRAMING_BYTES;
        int limit = maxBytes.getOrDefault(record.topic(), DEFAULT_BROKER_LIMIT);
        return bytes <= maxRequestBytes && (bytes <= limit || compressedBytes(record) + FRAMING_BYTES <= limit);
    }

    private int compressedBytes(OutputRecord record) {
        return MemoryRecords.withRecords(compression, new SimpleRecord(record.value()))
                .sizeInBytes();
    }

    private static KafkaFuture<TopicDescription> describe(Admin admin, String topic) {
        return admin.describeTopics(List.of(topic))
                .allTopicNames()
                .thenApply(all -> all.values().iterator().next());
    }

    private static int maxBytes(Admin admin, String topic) {
        try {
            Config config = onceKnown(
                    topic,
                    name -> admin.describeConfigs(List.of(new ConfigResource(ConfigResource.Type.TOPIC, name)))
                            .all()
                            .thenApply(all -> all.values().iterator().next()));
            return Integer.parseInt(
                    config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG).value());
        } catch (AuthorizationException e) {
            return DEFAULT_BROKER_LIMIT;
        }
    }

    /** A topic that was created a moment ago may not have reached the broker that answers. */
    private static <T> T onceKnown(String topic, Function<String, KafkaFuture<T>> question) {
        for (int tries = 0; tries < TRIES; tries++) {
            Optional<T> answer = answer(question.apply(topic));
            if (answer.isPresent()) {
                return answer.get();
            }
            try {
                Thread.sleep(PAUSE_MS);
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
        throw new KafkaException("the topic " + topic + " does not exist");
    }

    /** Empty if the topic is unknown. */
    private static <T> Optional<T> answer(KafkaFuture<T> question) {
        try {
            return Optional.of(question.get());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            @Nullable Throwable cause = e.getCause();
            if (cause instanceof UnknownTopicOrPartitionException) {
                return Optional.empty();
            }
            throw cause instanceof KafkaException known ? known : new KafkaException(e);
        }
    }
}

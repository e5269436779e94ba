package io.gridgauge.stream.internal.service;

import static org.apache.kafka.streams.StreamsConfig.EXACTLY_ONCE_V2;
import static org.apache.kafka.streams.StreamsConfig.PROCESSING_GUARANTEE_CONFIG;

import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.client.KafkaSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/** Kafka Streams' configuration: the user's properties, over our defaults. */
final class StreamsSettings {
    private static final Map<String, Object> DEFAULTS = Map.ofEntries(
            // The solvers' results are picked up between polls.
            Map.entry(StreamsConfig.POLL_MS_CONFIG, 20),
            // Nothing here goes by stream time, so a task need not wait for its empty feeders partition.
            Map.entry(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, -1),
            Map.entry(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0),
            // A broker refuses, and logs as an error, a batch that overtakes the first of a transaction.
            Map.entry(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1),
            Map.entry(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4"),
            Map.entry(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10),
            Map.entry(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, KafkaSettings.MAX_REQUEST_BYTES),
            // Only closed segments are compacted, and a restore reads all that is not.
            Map.entry(StreamsConfig.topicPrefix(TopicConfig.SEGMENT_BYTES_CONFIG), 64 << 20));

    /** With {@code group.protocol=streams}, the broker decides these. */
    private static final Map<String, Object> CLASSIC_GROUP_DEFAULTS = Map.of(
            // A killed instance's feeders move after this long; Kafka's default is 45 s.
            ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000,
            // An instance that has caught up on a changelog gets its task after this long; the default is 10 minutes.
            StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);

    private static final Duration USUAL_CLEANUP_DELAY = Duration.ofMinutes(10);

    private StreamsSettings() {}

    static boolean isAssignedByBrokers(KafkaSettings settings) {
        return "streams".equalsIgnoreCase(String.valueOf(settings.kafka().get(StreamsConfig.GROUP_PROTOCOL_CONFIG)));
    }

    /** The defaults that follow from the topics as they are. */
    static Map<String, Object> defaultsFor(TopicLayout layout) {
        Map<String, Object> defaults = new HashMap<>();
        layout.sizeModel()
                .filter(model -> model.overridden().contains(TopicConfig.MAX_MESSAGE_BYTES_CONFIG))
                .flatMap(model -> model.setting(TopicConfig.MAX_MESSAGE_BYTES_CONFIG))
                .ifPresent(
                        limit -> defaults.put(StreamsConfig.topicPrefix(TopicConfig.MAX_MESSAGE_BYTES_CONFIG), limit));
        // The copy of a task that has moved away must be gone before the changelog forgets what was deleted since.
        long delayMs = Math.min(
                USUAL_CLEANUP_DELAY.toMillis(), layout.tombstoneRetention().toMillis() / 4);
        defaults.put(StreamsConfig.STATE_CLEANUP_DELAY_MS_CONFIG, Math.max(100, delayMs));
        return defaults;
    }

    /** @throws InputException if Kafka Streams refuses a property, or if one would give up exactly-once */
    static StreamsConfig of(KafkaSettings settings, ServiceConfig config, Path stateDir, Map<String, Object> defaults) {
        Map<String, Object> properties = settings.kafka();
        if (!EXACTLY_ONCE_V2.equals(properties.computeIfAbsent(PROCESSING_GUARANTEE_CONFIG, key -> EXACTLY_ONCE_V2))) {
            throw new InputException(PROCESSING_GUARANTEE_CONFIG + " must be " + EXACTLY_ONCE_V2
                    + ": a journal is only consistent with its estimates when both are written in one transaction");
        }
        DEFAULTS.forEach(properties::putIfAbsent);
        defaults.forEach(properties::putIfAbsent);
        if (isAssignedByBrokers(settings)) {
            properties
                    .keySet()
                    .removeAll(List.of(
                            ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG));
        } else {
            CLASSIC_GROUP_DEFAULTS.forEach(properties::putIfAbsent);
        }
        // This one is meant for plain consumers that share the file.
        properties.remove(StreamsConfig.GROUP_PROTOCOL_CONFIG, "consumer");
        properties.put(StreamsConfig.APPLICATION_ID_CONFIG, settings.applicationId());
        properties.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
        // A file that is shared with consumers may hold these, and they would make a new group skip its registrations.
        properties.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG), "earliest");
        properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
        set(properties, StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings, Option.THREADS, config.threads());
        set(properties, StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, settings, Option.STANDBYS, config.standbys());
        try {
            return new StreamsConfig(properties);
        } catch (ConfigException e) {
            throw new InputException("the Kafka settings are wrong: " + e.getMessage());
        }
    }

    /** Our option wins over Kafka's key for the same thing only if it was given. */
    private static void set(
            Map<String, Object> properties, String key, KafkaSettings settings, Option option, int value) {
        if (settings.option(option.shortName()).isPresent() || !properties.containsKey(key)) {
            properties.put(key, value);
        }
    }
}

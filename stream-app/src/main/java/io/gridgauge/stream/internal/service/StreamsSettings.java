package io.gridgauge.stream.internal.service;

import static org.apache.kafka.streams.StreamsConfig.EXACTLY_ONCE_V2;
import static org.apache.kafka.streams.StreamsConfig.PROCESSING_GUARANTEE_CONFIG;

import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.client.KafkaSettings;
import java.nio.file.Path;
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
            // A killed instance's feeders move after this long; Kafka's default is 45 s.
            Map.entry(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000),
            // An instance that has caught up on a changelog gets its task after this long; the default is 10 minutes.
            Map.entry(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000),
            // A broker refuses, and logs as an error, a batch that overtakes the first of a transaction.
            Map.entry(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1),
            Map.entry(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4"),
            Map.entry(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10),
            Map.entry(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, KafkaSettings.MAX_REQUEST_BYTES),
            Map.entry(
                    StreamsConfig.topicPrefix(TopicConfig.MAX_MESSAGE_BYTES_CONFIG),
                    2 * KafkaSettings.MAX_REQUEST_BYTES));

    private StreamsSettings() {}

    static String applicationId(KafkaSettings settings) {
        String fallback = settings.topics().prefix() + "-estimator";
        return settings.kafka()
                .getOrDefault(StreamsConfig.APPLICATION_ID_CONFIG, fallback)
                .toString();
    }

    /** @throws InputException if Kafka Streams refuses a property, or if one would give up exactly-once */
    static StreamsConfig of(KafkaSettings settings, ServiceConfig config, Path stateDir) {
        Map<String, Object> properties = settings.kafka();
        if (!EXACTLY_ONCE_V2.equals(properties.computeIfAbsent(PROCESSING_GUARANTEE_CONFIG, key -> EXACTLY_ONCE_V2))) {
            throw new InputException(PROCESSING_GUARANTEE_CONFIG + " must be " + EXACTLY_ONCE_V2
                    + ": a journal is only consistent with its estimates when both are written in one transaction");
        }
        DEFAULTS.forEach(properties::putIfAbsent);
        properties.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId(settings));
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

package io.gridgauge.stream.internal.service;

import io.gridgauge.stream.internal.client.TopicInfo;
import io.gridgauge.stream.internal.solving.OutputRecord;
import io.gridgauge.stream.internal.solving.OutputTopics;
import io.gridgauge.stream.internal.topology.EstimatorTopology;
import io.gridgauge.stream.internal.wire.Topics;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.SimpleRecord;
import org.apache.kafka.streams.StreamsConfig;

/**
 * The topics that the application writes, and the largest records that they take.
 *
 * @param maxBytes each enabled topic's limit on a record, after compression
 * @param maxRequestBytes the producer's limit on a record, before compression
 */
record RecordLimits(Map<String, Integer> maxBytes, int maxRequestBytes, Compression compression)
        implements OutputTopics {
    static final int FRAMING_BYTES = 2_048;

    private static final long DEFAULT_BROKER_LIMIT = 1 << 20;

    /** @param json whether estimates also go to the JSON topic */
    static RecordLimits of(TopicLayout layout, StreamsConfig streams, boolean json) {
        Topics topics = layout.topics();
        Map<String, Integer> maxBytes = new HashMap<>();
        Stream.of(
                        Stream.of(topics.estimates(), topics.rejected()),
                        Stream.of(topics.estimatesJson()).filter(topic -> json),
                        Stream.of(topics.findings(), topics.phases()).filter(layout::isWritable))
                .flatMap(names -> names)
                .forEach(name -> maxBytes.put(name, limit(layout.topic(name))));
        Object asked = streams.originals().get(StreamsConfig.topicPrefix(TopicConfig.MAX_MESSAGE_BYTES_CONFIG));
        int ofNewTopics = asked == null
                ? limit(layout.sizeModel())
                : Integer.parseInt(asked.toString().strip());
        maxBytes.put(
                EstimatorTopology.BY_FEEDER,
                Math.min(
                        layout.routed().isPresent() ? limit(layout.routed()) : ofNewTopics,
                        layout.changelog().isPresent() ? limit(layout.changelog()) : ofNewTopics));
        Map<String, Object> producer = streams.getProducerConfigs("");
        return new RecordLimits(
                maxBytes,
                Integer.parseInt(String.valueOf(producer.get(ProducerConfig.MAX_REQUEST_SIZE_CONFIG))),
                Compression.of(String.valueOf(producer.get(ProducerConfig.COMPRESSION_TYPE_CONFIG)))
                        .build());
    }

    /** The largest value that can go through the by-feeder topic and into the changelog, if it does not compress. */
    int internalLimit() {
        return Math.min(maxRequestBytes, maxBytes.getOrDefault(EstimatorTopology.BY_FEEDER, 0));
    }

    @Override
    public boolean isEnabled(String topic) {
        return maxBytes.containsKey(topic);
    }

    /** Compresses the record only if that decides. */
    @Override
    public boolean fits(OutputRecord record) {
        int bytes = record.value().length + FRAMING_BYTES;
        int limit = maxBytes.getOrDefault(record.topic(), 0);
        return bytes <= maxRequestBytes && (bytes <= limit || compressedBytes(record) + FRAMING_BYTES <= limit);
    }

    private int compressedBytes(OutputRecord record) {
        return MemoryRecords.withRecords(compression, new SimpleRecord(record.value()))
                .sizeInBytes();
    }

    private static int limit(Optional<TopicInfo> topic) {
        return topic.flatMap(known -> known.number(TopicConfig.MAX_MESSAGE_BYTES_CONFIG))
                .orElse(DEFAULT_BROKER_LIMIT)
                .intValue();
    }
}

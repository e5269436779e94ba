package io.gridgauge.stream.internal.progress;

import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * One look at the broker. The consumed offsets must be fetched before the ends.
 *
 * @param consumed for each partition, the offset before which the application has committed every record
 * @param inputEnds the ends of the readings and feeders topics, open transactions included
 * @param stableEnds how far those topics can be read, which is up to the first record of an open transaction
 * @param routedEnds the ends of the by-feeder topic
 */
record Offsets(
        Map<TopicPartition, Long> consumed,
        Map<TopicPartition, Long> inputEnds,
        Map<TopicPartition, Long> stableEnds,
        Map<TopicPartition, Long> routedEnds) {

    boolean reached(TopicPartition partition, long offset) {
        return consumed.getOrDefault(partition, 0L) >= offset;
    }

    boolean reached(Map<TopicPartition, Long> offsets) {
        return offsets.entrySet().stream().allMatch(end -> reached(end.getKey(), end.getValue()));
    }
}

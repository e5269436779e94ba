package io.gridgauge.stream.internal.client;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.kafka.common.TopicPartition;

/** The offsets at which a producer's records were written, as runs of consecutive ones. Thread-safe. */
public final class SentOffsets {
    /** Bounds the memory of a pipe that runs for months beside other producers: the oldest runs are forgotten. */
    private static final int MAX_RUNS = 100_000;

    private final Map<TopicPartition, NavigableMap<Long, Long>> endByStart = new HashMap<>();

    /** Each partition's offsets must come in order. */
    synchronized void add(TopicPartition partition, long offset) {
        NavigableMap<Long, Long> runs = endByStart.computeIfAbsent(partition, key -> new TreeMap<>());
        Map.Entry<Long, Long> last = runs.lastEntry();
        runs.put(last != null && last.getValue() == offset ? last.getKey() : offset, offset + 1);
        if (runs.size() > MAX_RUNS) {
            runs.pollFirstEntry();
        }
    }

    synchronized boolean contains(TopicPartition partition, long offset) {
        NavigableMap<Long, Long> runs = endByStart.get(partition);
        Map.Entry<Long, Long> run = runs == null ? null : runs.floorEntry(offset);
        return run != null && offset < run.getValue();
    }

    /** The offset after the last record in each partition. */
    synchronized Map<TopicPartition, Long> ends() {
        Map<TopicPartition, Long> ends = new HashMap<>();
        endByStart.forEach(
                (partition, runs) -> ends.put(partition, runs.lastEntry().getValue()));
        return ends;
    }
}

package io.gridgauge.stream.internal.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.client.Clients;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.TopicSurvey;
import io.gridgauge.stream.internal.solving.LastStepLookup;
import io.gridgauge.stream.internal.solving.RegistryRetry;
import io.gridgauge.stream.internal.store.PublishedStep;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds each feeder's last published step by reading the estimates topic backwards. This is needed once for a feeder,
 * when its journal is taken over from release 1. A task's feeders share one search, so no record is read twice.
 */
public final class EstimatesTopicSearch implements LastStepLookup {
    private static final Logger LOG = LoggerFactory.getLogger(EstimatesTopicSearch.class);
    private static final int FIRST_STRIDE = 64;
    private static final int LONGEST_STRIDE = 8_192;
    private static final long MAX_BYTES = 1L << 30;
    private static final Duration POLL_TIME = Duration.ofMillis(100);

    /** Outlasts the transaction that a killed predecessor may have left open. */
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final KafkaSettings settings;
    private final RegistryRetry registry;

    /** For each partition, the offset from which on it has been read. */
    private final Map<TopicPartition, Long> readFrom = new HashMap<>();

    private final Map<TopicPartition, Map<String, Long>> lastStepMs = new HashMap<>();
    private long bytesRead;

    public EstimatesTopicSearch(KafkaSettings settings, RegistryRetry registry) {
        this.settings = settings;
        this.registry = registry;
    }

    @Override
    public synchronized Optional<PublishedStep> lastOf(String feeder) {
        try (Consumer<byte[], byte[]> consumer = Clients.consumer(settings);
                Admin admin = Admin.create(settings.kafka())) {
            String topic = settings.topics().estimates();
            int count = consumer.partitionsFor(topic).size();
            int usual = Utils.toPositive(Utils.murmur2(feeder.getBytes(UTF_8))) % count;
            boolean readWhole = true;
            // The feeder's estimates are in another partition if the topic has grown since.
            for (int i = 0; i < count; i++) {
                TopicPartition partition = new TopicPartition(topic, (usual + i) % count);
                Long stepMs = search(consumer, admin, partition, feeder);
                if (stepMs != null) {
                    return Optional.of(new PublishedStep(stepMs, true));
                }
                readWhole &= readFrom.getOrDefault(partition, 0L) == 0;
            }
            if (readWhole) {
                return Optional.of(PublishedStep.NONE);
            }
        } catch (AuthorizationException | InputException e) {
            LOG.warn("Cannot read {}: {}", settings.topics().estimates(), e.getMessage());
        }
        LOG.info("Feeder {} has no recent estimate on the topic, so its journal's steps count as published", feeder);
        return Optional.empty();
    }

    private @Nullable Long search(
            Consumer<byte[], byte[]> consumer, Admin admin, TopicPartition partition, String feeder) {
        Map<String, Long> steps = lastStepMs.computeIfAbsent(partition, key -> new HashMap<>());
        long start = consumer.beginningOffsets(List.of(partition)).getOrDefault(partition, 0L);
        long to = readFrom.computeIfAbsent(partition, key -> end(admin, key));
        int stride = FIRST_STRIDE;
        while (!steps.containsKey(feeder) && to > start && bytesRead < MAX_BYTES) {
            long from = Math.max(start, to - stride);
            read(consumer, partition, from, to, steps.keySet()).forEach((key, value) -> steps.put(key, stepMs(value)));
            readFrom.put(partition, from);
            to = from;
            stride = Math.min(LONGEST_STRIDE, 2 * stride);
        }
        return steps.get(feeder);
    }

    /** The last value of each key between two offsets, but for the keys that are known. */
    private Map<String, byte[]> read(
            Consumer<byte[], byte[]> consumer, TopicPartition partition, long from, long to, Set<String> known) {
        Map<String, byte[]> last = new HashMap<>();
        consumer.assign(List.of(partition));
        consumer.seek(partition, from);
        long startNanos = System.nanoTime();
        while (consumer.position(partition) < to) {
            if (System.nanoTime() - startNanos > PATIENCE.toNanos()) {
                throw new KafkaException("cannot read " + partition + " up to offset " + to);
            }
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL_TIME)) {
                if (record.offset() < to && record.key() != null && record.value() != null) {
                    bytesRead += record.value().length;
                    last.put(new String(record.key(), UTF_8), record.value());
                }
            }
        }
        last.keySet().removeAll(known);
        return last;
    }

    private long stepMs(byte[] estimate) {
        return registry.call(() -> settings.wire().decodeEstimate(estimate))
                .time()
                .toEpochMilli();
    }

    /** The very end, since committed estimates may lie behind another task's open transaction. */
    private static long end(Admin admin, TopicPartition partition) {
        return TopicSurvey.await(admin.listOffsets(Map.of(partition, OffsetSpec.latest()))
                        .partitionResult(partition))
                .offset();
    }
}

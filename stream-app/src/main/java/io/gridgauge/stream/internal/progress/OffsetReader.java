package io.gridgauge.stream.internal.progress;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Fetches the offsets of the application's group and the ends of its topics. For one thread. */
final class OffsetReader implements AutoCloseable {
    private static final int TIMEOUT_MS = 5_000;
    private static final Duration PROBE_TIME = Duration.ofMillis(200);

    private final Admin admin;
    private final Consumer<byte[], byte[]> probe;
    private final String group;
    private final List<String> inputTopics;
    private final String routedTopic;
    private final Map<TopicPartition, Long> emptyUpTo = new HashMap<>();

    OffsetReader(Map<String, Object> client, String group, List<String> inputTopics, String routedTopic) {
        Map<String, Object> consumer = new HashMap<>(client);
        consumer.remove(ConsumerConfig.GROUP_ID_CONFIG);
        consumer.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
        consumer.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
        consumer.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        consumer.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        consumer.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        consumer.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
        this.admin = Admin.create(client);
        this.probe = new KafkaConsumer<>(consumer, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        this.group = group;
        this.inputTopics = inputTopics;
        this.routedTopic = routedTopic;
    }

    Offsets read() throws ExecutionException, InterruptedException, TimeoutException {
        Map<TopicPartition, Long> consumed = new HashMap<>(emptyUpTo);
        await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
                .forEach((partition, committed) -> {
                    if (committed != null) {
                        consumed.merge(partition, committed.offset(), Math::max);
                    }
                });
        Map<TopicPartition, Long> stableEnds = ends(inputTopics, IsolationLevel.READ_COMMITTED);
        // Records in or behind an open transaction cannot be read yet, but they are no silence.
        return new Offsets(
                consumed,
                ends(inputTopics, IsolationLevel.READ_UNCOMMITTED),
                stableEnds,
                ends(List.of(routedTopic), IsolationLevel.READ_UNCOMMITTED));
    }

    /**
     * Counts as consumed the offsets from {@code offset} on that hold nothing to read: transaction markers, aborted
     * records and expired ones. Kafka Streams does not always commit past them.
     */
    void skipEmpty(TopicPartition partition, long offset) {
        probe.assign(List.of(partition));
        probe.seek(partition, offset);
        List<ConsumerRecord<byte[], byte[]>> next = probe.poll(PROBE_TIME).records(partition);
        long firstUnread = next.isEmpty()
                ? probe.position(partition, Duration.ofMillis(TIMEOUT_MS))
                : next.get(0).offset();
        emptyUpTo.put(partition, firstUnread);
        probe.unsubscribe();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
        probe.close();
    }

    private Map<TopicPartition, Long> ends(Collection<String> topics, IsolationLevel isolation)
            throws ExecutionException, InterruptedException, TimeoutException {
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        for (String topic : topics) {
            probe.partitionsFor(topic, Duration.ofMillis(TIMEOUT_MS))
                    .forEach(info -> request.put(new TopicPartition(topic, info.partition()), OffsetSpec.latest()));
        }
        return await(admin.listOffsets(request, new ListOffsetsOptions(isolation).timeoutMs(TIMEOUT_MS))
                        .all())
                .entrySet()
                .stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, end -> end.getValue().offset()));
    }

    private static <T> T await(KafkaFuture<T> answer)
            throws ExecutionException, InterruptedException, TimeoutException {
        return answer.get(TIMEOUT_MS, TimeUnit.MILLISECONDS);
    }
}

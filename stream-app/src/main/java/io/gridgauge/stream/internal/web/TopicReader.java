package io.gridgauge.stream.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.client.Clients;
import io.gridgauge.stream.internal.client.KafkaSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection's worth of following: all the feeders, then their recent estimates, then both as they come. */
final class TopicReader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TopicReader.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final Duration PROBE_EVERY = Duration.ofSeconds(5);
    private static final int USUAL_LOOK_BACK = 2_000;

    private enum Stage {
        CONNECTING,
        FEEDERS,
        RECENT_ESTIMATES,
        LIVE
    }

    private final KafkaSettings settings;
    private final Fleet fleet;
    private final Consumer<byte[], byte[]> consumer;
    private final Set<String> registered = new HashSet<>();
    private Stage stage = Stage.CONNECTING;
    private Map<TopicPartition, Long> stageEnds = Map.of();
    private long heardAtNanos = System.nanoTime();

    TopicReader(KafkaSettings settings, Fleet fleet) {
        this.settings = settings;
        this.fleet = fleet;
        this.consumer = Clients.consumer(settings);
    }

    /** Passes on to the fleet what arrives within the timeout. Throws if the cluster does not answer. */
    void poll(Duration timeout) {
        if (stageEnds.entrySet().stream().allMatch(end -> consumer.position(end.getKey(), TIMEOUT) >= end.getValue())) {
            advance();
        }
        ConsumerRecords<byte[], byte[]> records = consumer.poll(timeout);
        records.records(settings.topics().feeders()).forEach(record -> take(record, this::takeFeeder));
        records.records(settings.topics().estimates()).forEach(record -> take(record, this::takeEstimate));
        if (!records.isEmpty()) {
            heardAtNanos = System.nanoTime();
        } else if (System.nanoTime() - heardAtNanos > PROBE_EVERY.toNanos()) {
            // A poll cannot tell a quiet topic from a dead broker, but this call times out on one.
            consumer.endOffsets(consumer.assignment(), TIMEOUT);
            heardAtNanos = System.nanoTime();
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private void advance() {
        switch (stage) {
            case CONNECTING -> {
                assign(settings.topics().feeders());
                stage = Stage.FEEDERS;
            }
            case FEEDERS -> {
                fleet.retainOnly(registered);
                assign(settings.topics().estimates());
                lookBack();
                stage = Stage.RECENT_ESTIMATES;
            }
            case RECENT_ESTIMATES -> {
                fleet.setLink(Fleet.Link.FOLLOWING);
                stageEnds = Map.of();
                stage = Stage.LIVE;
            }
            case LIVE -> {}
        }
    }

    private void assign(String topic) {
        List<TopicPartition> partitions = consumer.partitionsFor(topic, TIMEOUT).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
        if (partitions.isEmpty()) {
            throw new UnknownTopicOrPartitionException("there is no topic " + topic);
        }
        consumer.assign(Stream.concat(consumer.assignment().stream(), partitions.stream())
                .toList());
        stageEnds = consumer.endOffsets(partitions, TIMEOUT);
    }

    /** Far enough to fill a small fleet's histories, and to find a large one's newest estimates. */
    private void lookBack() {
        long offsetsPerStep = 2L * fleet.size(); // A transaction's marker takes an offset too.
        long back = Math.max(offsetsPerStep, Math.min(USUAL_LOOK_BACK, offsetsPerStep * fleet.stepsKept()));
        Map<TopicPartition, Long> starts = consumer.beginningOffsets(stageEnds.keySet(), TIMEOUT);
        stageEnds.forEach(
                (partition, end) -> consumer.seek(partition, Math.max(starts.getOrDefault(partition, 0L), end - back)));
    }

    private static void take(
            ConsumerRecord<byte[], byte[]> record, java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> action) {
        try {
            action.accept(record);
        } catch (InputException e) {
            LOG.debug(
                    "The live page passes over {}-{} offset {}",
                    record.topic(),
                    record.partition(),
                    record.offset(),
                    e);
        }
    }

    private void takeFeeder(ConsumerRecord<byte[], byte[]> record) {
        if (record.value() != null) {
            Feeder feeder = settings.wire().decodeFeeder(record.value());
            registered.add(feeder.id());
            fleet.register(feeder);
        } else if (record.key() != null) {
            String id = new String(record.key(), UTF_8);
            registered.remove(id);
            fleet.retire(id);
        }
    }

    private void takeEstimate(ConsumerRecord<byte[], byte[]> record) {
        if (record.value() != null) {
            fleet.accept(settings.wire().decodeEstimate(record.value()), Instant.ofEpochMilli(record.timestamp()));
        }
    }
}

package io.gridgauge.stream.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Finding;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import io.gridgauge.schemas.RegistryUnavailableException;
import io.gridgauge.stream.internal.client.Clients;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.RejectedInput;
import io.gridgauge.stream.internal.wire.Topics;
import io.gridgauge.stream.internal.wire.Wire;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection's worth of following: all the feeders, then their recent results, then both as they come. */
final class TopicReader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TopicReader.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final Duration PROBE_EVERY = Duration.ofSeconds(5);
    private static final int USUAL_LOOK_BACK = 2_000;

    private enum Stage {
        CONNECTING,
        FEEDERS,
        RECENT_RESULTS,
        LIVE
    }

    private final Topics topics;
    private final Wire wire;
    private final Fleet fleet;
    private final Consumer<byte[], byte[]> consumer;
    private final Map<TopicPartition, Long> stageEnds = new HashMap<>();
    private final Map<String, Instant> retiredAt = new HashMap<>();
    private Stage stage = Stage.CONNECTING;
    private long heardAtNanos = System.nanoTime();

    TopicReader(KafkaSettings settings, Fleet fleet) {
        this.topics = settings.topics();
        this.wire = settings.wire();
        this.fleet = fleet;
        this.consumer = Clients.consumer(settings);
    }

    /** Passes on to the fleet what arrives within the timeout. Throws if the cluster does not answer. */
    void poll(Duration timeout) {
        if (stageEnds.entrySet().stream().allMatch(end -> consumer.position(end.getKey(), TIMEOUT) >= end.getValue())) {
            advance();
        }
        ConsumerRecords<byte[], byte[]> records;
        try {
            records = consumer.poll(timeout);
        } catch (TopicAuthorizationException e) {
            e.unauthorizedTopics().forEach(topic -> doWithout(topic, e));
            return;
        }
        records.records(topics.feeders()).forEach(this::take);
        records.forEach(record -> {
            if (!record.topic().equals(topics.feeders())) {
                take(record);
            }
        });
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
        stageEnds.clear();
        switch (stage) {
            case CONNECTING -> {
                follow(topics.feeders(), Long.MAX_VALUE);
                fleet.clear();
                stage = Stage.FEEDERS;
            }
            case FEEDERS -> {
                // Far enough to fill a small fleet's histories, and to find a large one's newest estimates.
                long offsetsPerStep = 2L * fleet.size(); // A transaction's marker takes an offset too.
                long steps = Math.max(offsetsPerStep, Math.min(USUAL_LOOK_BACK, offsetsPerStep * fleet.stepsKept()));
                follow(topics.estimates(), steps);
                follow(topics.phases(), steps);
                follow(topics.rejected(), USUAL_LOOK_BACK);
                follow(topics.findings(), Long.MAX_VALUE);
                stage = Stage.RECENT_RESULTS;
            }
            case RECENT_RESULTS -> {
                fleet.setLink(Fleet.Link.FOLLOWING);
                stage = Stage.LIVE;
            }
            case LIVE -> {}
        }
    }

    /** Reads a topic from so many offsets before the end of each partition. */
    private void follow(String topic, long lookBack) {
        try {
            List<TopicPartition> partitions = consumer.partitionsFor(topic, TIMEOUT).stream()
                    .map(partition -> new TopicPartition(topic, partition.partition()))
                    .toList();
            if (partitions.isEmpty()) {
                throw new UnknownTopicOrPartitionException("there is no topic " + topic);
            }
            Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions, TIMEOUT);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, TIMEOUT);
            consumer.assign(Stream.concat(consumer.assignment().stream(), partitions.stream())
                    .toList());
            ends.forEach((partition, end) ->
                    consumer.seek(partition, Math.max(starts.getOrDefault(partition, 0L), end - lookBack)));
            stageEnds.putAll(ends);
        } catch (TopicAuthorizationException | UnknownTopicOrPartitionException e) {
            doWithout(topic, e);
        }
    }

    /** Rights that were granted for release 1 cover only the feeders and the estimates, and those are worth showing. */
    private void doWithout(String topic, RuntimeException cause) {
        if (Set.of(topics.feeders(), topics.estimates()).contains(topic)) {
            throw cause;
        }
        LOG.warn("The live page and the API go without {}: {}", topic, cause.getMessage());
        fleet.markUnread(topic);
        stageEnds.keySet().removeIf(partition -> partition.topic().equals(topic));
        consumer.assign(consumer.assignment().stream()
                .filter(partition -> !partition.topic().equals(topic))
                .toList());
    }

    private void take(ConsumerRecord<byte[], byte[]> record) {
        try {
            if (record.value() != null) {
                show(record);
            } else if (record.topic().equals(topics.feeders()) && record.key() != null) {
                String feeder = new String(record.key(), UTF_8);
                fleet.retire(feeder);
                retiredAt.put(feeder, Instant.ofEpochMilli(record.timestamp()));
            }
        } catch (InputException e) {
            LOG.debug(
                    "The live page passes over {}-{} offset {}",
                    record.topic(),
                    record.partition(),
                    record.offset(),
                    e);
        }
    }

    private void show(ConsumerRecord<byte[], byte[]> record) {
        String topic = record.topic();
        byte[] value = record.value();
        Instant publishedAt = Instant.ofEpochMilli(record.timestamp());
        if (topic.equals(topics.feeders())) {
            fleet.register(wire.decodeRegistration(value, record.headers()).feeder());
        } else if (topic.equals(topics.estimates())) {
            fleet.accept(wire.decodeEstimate(value), publishedAt);
        } else if (topic.equals(topics.phases())) {
            fleet.accept(wire.decodePhases(value));
        } else if (topic.equals(topics.findings())) {
            // The topic keeps them for ever, also those of an earlier feeder with the same id.
            Finding finding = wire.decodeFinding(value);
            if (publishedAt.isAfter(retiredAt.getOrDefault(finding.feeder(), Instant.MIN))) {
                fleet.accept(finding, publishedAt);
            }
        } else {
            RejectedInput rejection = wire.decodeRejection(value);
            fleet.accept(rejection, pointOf(rejection), publishedAt);
        }
    }

    /** The tag or place that a rejected reading was of, if it can be read at all. */
    private @Nullable String pointOf(RejectedInput rejection) {
        try {
            List<Incoming> readings = wire.decodeReadings(rejection.original());
            return readings.size() == 1 && readings.get(0) instanceof Incoming.Valid valid
                    ? valid.reading().point()
                            + (valid.phase() == Phase.ALL
                                    ? ""
                                    : ", phase " + valid.phase().label())
                    : null;
        } catch (RegistryUnavailableException e) {
            return null;
        }
    }
}

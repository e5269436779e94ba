package io.gridgauge.stream.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.grid.InputException;
import io.gridgauge.schemas.RegistryUnavailableException;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the committed records of one topic, which need not exist yet. Each feeder's records come in order. Only
 * {@link #wakeup} may be called from another thread.
 */
public final class Subscription<T> implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Subscription.class);

    private final KafkaSettings settings;
    private final String topic;
    private final Function<ConsumerRecord<byte[], byte[]>, Optional<T>> decoder;
    private final Consumer<byte[], byte[]> consumer;
    private final Deque<ConsumerRecord<byte[], byte[]>> undecoded = new ArrayDeque<>();
    private Map<TopicPartition, Long> endsAtStart = Map.of();

    Subscription(
            KafkaSettings settings,
            String topic,
            boolean fromBeginning,
            Function<ConsumerRecord<byte[], byte[]>, Optional<T>> decoder) {
        Cluster.check(settings);
        this.settings = settings;
        this.topic = topic;
        this.decoder = decoder;
        this.consumer = Clients.consumer(settings);
        try {
            assignPartitions();
            endsAtStart = consumer.endOffsets(consumer.assignment());
            if (!fromBeginning) {
                endsAtStart.forEach(consumer::seek);
            }
        } catch (KafkaException e) {
            close();
            throw new ClusterException(settings, "read " + topic, e);
        }
    }

    /** Every feeder's estimates. Unless {@code fromBeginning}, just those committed after this call returns. */
    public static Subscription<Estimate> estimates(KafkaSettings settings, boolean fromBeginning) {
        return estimates(settings, fromBeginning, null);
    }

    /** One feeder's estimates, or everyone's if it is null. The others' records are not even decoded. */
    public static Subscription<Estimate> estimates(
            KafkaSettings settings, boolean fromBeginning, @Nullable String feeder) {
        return byKey(settings, settings.topics().estimates(), fromBeginning, feeder, settings.wire()::decodeEstimate);
    }

    /** The same for the estimates that were recomputed. */
    public static Subscription<Estimate> revised(
            KafkaSettings settings, boolean fromBeginning, @Nullable String feeder) {
        return byKey(settings, settings.topics().revised(), fromBeginning, feeder, settings.wire()::decodeEstimate);
    }

    /** The same for the estimates by phase. */
    public static Subscription<PhaseEstimate> phases(
            KafkaSettings settings, boolean fromBeginning, @Nullable String feeder) {
        return byKey(settings, settings.topics().phases(), fromBeginning, feeder, settings.wire()::decodePhases);
    }

    /** The same for the findings. */
    public static Subscription<Finding> findings(
            KafkaSettings settings, boolean fromBeginning, @Nullable String feeder) {
        return byKey(settings, settings.topics().findings(), fromBeginning, feeder, settings.wire()::decodeFinding);
    }

    /** The records as they are, tombstones included. */
    static Subscription<ConsumerRecord<byte[], byte[]>> raw(
            KafkaSettings settings, String topic, boolean fromBeginning) {
        return new Subscription<>(settings, topic, fromBeginning, Optional::of);
    }

    private static <T> Subscription<T> byKey(
            KafkaSettings settings,
            String topic,
            boolean fromBeginning,
            @Nullable String feeder,
            Function<byte[], T> decoder) {
        byte[] key = feeder == null ? null : feeder.getBytes(UTF_8);
        return new Subscription<>(
                settings,
                topic,
                fromBeginning,
                record -> record.value() != null && (key == null || Arrays.equals(key, record.key()))
                        ? Optional.of(decoder.apply(record.value()))
                        : Optional.empty());
    }

    /** One feeder's rejections, or everyone's if it is null. */
    public static Subscription<RejectedInput> rejections(
            KafkaSettings settings, boolean fromBeginning, @Nullable String feeder) {
        return new Subscription<>(
                settings,
                settings.topics().rejected(),
                fromBeginning,
                record -> Optional.ofNullable(record.value())
                        .map(settings.wire()::decodeRejection)
                        .filter(rejection -> feeder == null || feeder.equals(rejection.feeder())));
    }

    /** As {@link #estimates(KafkaSettings, boolean)}, for the rejected topic. */
    public static Subscription<RejectedInput> rejections(KafkaSettings settings, boolean fromBeginning) {
        return rejections(settings, fromBeginning, null);
    }

    /**
     * The next records; none after the timeout, a {@link #wakeup}, or while the schema registry is out. A record that
     * cannot be decoded is logged and passed over.
     */
    public List<T> poll(Duration timeout) {
        fetch(timeout);
        return decodeFetched();
    }

    /** Gives the action every record that was committed when this subscription began, and none from later. */
    public void forEachSoFar(java.util.function.Consumer<T> action) {
        while (!hasReached(endsAtStart)) {
            fetch(Duration.ofSeconds(1));
            undecoded.removeIf(record ->
                    record.offset() >= endsAtStart.getOrDefault(new TopicPartition(topic, record.partition()), 0L));
            decodeFetched().forEach(action);
        }
    }

    /**
     * Whether every record committed so far has been polled. It asks the broker, so that an outage or a slow first
     * fetch is not taken for an idle topic.
     */
    public boolean isCaughtUp() {
        try {
            return hasReached(consumer.endOffsets(consumer.assignment()));
        } catch (TimeoutException e) {
            throw new ClusterException(settings, "read " + topic, e);
        }
    }

    /** Makes the current or next {@link #poll} return at once. */
    public void wakeup() {
        consumer.wakeup();
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private boolean hasReached(Map<TopicPartition, Long> ends) {
        return undecoded.isEmpty()
                && ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
    }

    private void fetch(Duration timeout) {
        if (!undecoded.isEmpty()) {
            return;
        }
        try {
            assignPartitions();
            if (consumer.assignment().isEmpty()) {
                Pause.of(Duration.ofMillis(Math.min(timeout.toMillis(), 500)));
            } else {
                consumer.poll(timeout).forEach(undecoded::add);
            }
        } catch (WakeupException | TimeoutException e) {
            LOG.debug("A poll of {} ended early", topic, e);
        } catch (InterruptException e) {
            throw e;
        } catch (KafkaException e) {
            throw new ClusterException(settings, "read " + topic, e);
        }
    }

    /** Answered from the consumer's cache once the topic exists. Partitions that appear later start at their beginning. */
    private void assignPartitions() {
        List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
        if (partitions.size() > consumer.assignment().size()) {
            consumer.assign(partitions);
        }
    }

    private List<T> decodeFetched() {
        List<T> values = new ArrayList<>();
        for (; !undecoded.isEmpty(); undecoded.removeFirst()) {
            ConsumerRecord<byte[], byte[]> record = undecoded.getFirst();
            try {
                decoder.apply(record).ifPresent(values::add);
            } catch (InputException e) {
                LOG.warn(
                        "Passing over {}-{} offset {}: {}", topic, record.partition(), record.offset(), e.getMessage());
            } catch (RegistryUnavailableException e) {
                Pause.forRegistry(e);
                break;
            }
        }
        return values;
    }
}

package io.gridgauge.stream.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * A producer that never loses a failure: the next call throws it as a {@link ClusterException}.
 *
 * <p>Records carry the wall time, never their readings' time: the broker would refuse a time far ahead, and delete a
 * replay of last year at once.
 */
final class Outbox implements AutoCloseable {
    private final KafkaSettings settings;
    private final Producer<byte[], byte[]> producer;
    private final SentOffsets written = new SentOffsets();
    private final AtomicReference<ClusterException> failure = new AtomicReference<>();

    Outbox(KafkaSettings settings) {
        this.settings = settings;
        this.producer = Clients.producer(settings);
    }

    void send(String topic, @Nullable String key, byte @Nullable [] value) {
        send(topic, key, value, List.of());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
    void send(String topic, @Nullable String key, byte @Nullable [] value, List<Header> headers) {
        byte[] keyBytes = key == null ? null : key.getBytes(UTF_8);
        producer.send(new ProducerRecord<>(topic, null, keyBytes, value, headers), (sent, refusal) -> {
            if (refusal != null) {
                failure.compareAndSet(null, new ClusterException(settings, "write to " + topic, refusal));
            } else {
                written.add(new TopicPartition(topic, sent.partition()), sent.offset());
            }
        });
        throwFailure();
    }

    SentOffsets written() {
        return written;
    }

    /** Returns once the broker has acknowledged everything sent so far. */
    void flush() {
        throwFailure();
        producer.flush();
        throwFailure();
    }

    /** Abandons what has not been {@linkplain #flush flushed}. */
    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private void throwFailure() {
        ClusterException refusal = failure.get();
        if (refusal != null) {
            throw refusal;
        }
    }
}

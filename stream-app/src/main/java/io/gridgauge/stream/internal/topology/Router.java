package io.gridgauge.stream.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.stream.internal.solving.OutputRecord;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.store.Origin;
import io.gridgauge.stream.internal.store.SourceRecord;
import io.gridgauge.stream.internal.wire.Topics;
import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/**
 * Passes each input record on to the task that owns the feeder which it names, so that a producer's own key and
 * partitioner do not matter. Registrations take the same path as readings, which gives the two one order that a
 * restart cannot change.
 *
 * <p>It keeps no state, since a changelog would fix the number of the readings topic's partitions. So a record whose
 * schema is out of reach goes on undecoded, under its own key, and waits in the next task's store.
 */
final class Router extends ContextualProcessor<byte[], byte[], byte[], OutputRecord> {
    /** A longer key is not passed on, since every part of a batch and every rejection would repeat it. */
    private static final int MAX_KEY_BYTES = 1024;

    private final SharedServices services;
    private final Topics topics;
    private final boolean brokerTimestamps;

    /** @param brokerTimestamps whether the readings topic stamps records with the time of their arrival */
    Router(SharedServices services, boolean brokerTimestamps) {
        this.services = services;
        this.topics = services.outputs().topics();
        this.brokerTimestamps = brokerTimestamps;
    }

    @Override
    public void init(ProcessorContext<byte[], OutputRecord> context) {
        super.init(context);
        partitions().forEach(services.progress()::reading);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        RecordMetadata place = context().recordMetadata().orElseThrow();
        byte[] key = record.key() == null || record.key().length > MAX_KEY_BYTES ? null : record.key();
        boolean registration = place.topic().equals(topics.feeders());
        long arrivalMs = brokerTimestamps && !registration
                ? record.timestamp()
                : context().currentSystemTimeMs();
        Origin origin = new Origin(place.partition(), place.offset(), record.timestamp(), arrivalMs, key);
        SourceRecord source = new SourceRecord(registration, record.value(), record.headers());
        services.decoder()
                .tryDecode(source, origin)
                .orElseGet(() -> defer(source, origin))
                .forEach(this::emit);
    }

    @Override
    public void close() {
        partitions().forEach(services.progress()::released);
    }

    private List<OutputRecord> defer(SourceRecord source, Origin origin) {
        String key = origin.key() == null ? "" : new String(origin.key(), UTF_8);
        OutputRecord record = InputDecoder.routed(key, Input.undecoded(source, origin));
        return services.outputs().fits(record)
                ? List.of(record)
                : services.decoder().awaitDecode(source, origin);
    }

    /** With the present time: retention would eat a record with an old timestamp, and the broker refuse a future one. */
    private void emit(OutputRecord record) {
        context().forward(new Record<>(record.key(), record, context().currentSystemTimeMs()));
    }

    private List<TopicPartition> partitions() {
        int partition = context().taskId().partition();
        return List.of(
                new TopicPartition(topics.readings(), partition), new TopicPartition(topics.feeders(), partition));
    }
}

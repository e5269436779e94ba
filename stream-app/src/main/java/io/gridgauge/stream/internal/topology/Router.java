package io.gridgauge.stream.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.solving.OutputEncoder;
import io.gridgauge.stream.internal.solving.OutputRecord;
import io.gridgauge.stream.internal.solving.RegistryRetry;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.store.Origin;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.Wire;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Decodes what other people wrote, rejects what cannot be read, and keys the rest by the feeder that it names, so that
 * a producer's own key and partitioner do not matter. Registrations take the same path as readings, which gives the two
 * one order that a restart cannot change.
 */
final class Router extends ContextualProcessor<byte[], byte[], byte[], OutputRecord> {
    /** Keeps a journal entry far below the limits on records, and its solves few. */
    private static final int MAX_READINGS_PER_INPUT = 500;

    /** A longer key is not passed on, since every part of a batch and every rejection would repeat it. */
    private static final int MAX_KEY_BYTES = 1024;

    private static final int MAX_ORIGINAL_BYTES = 64 << 10;

    private static final byte SINGLE_OBJECT_MARKER = (byte) 0xC3;

    private final Wire wire;
    private final RegistryRetry registry;
    private final SharedServices services;
    private final OutputEncoder outputs;

    Router(Wire wire, RegistryRetry registry, SharedServices services) {
        this.wire = wire;
        this.registry = registry;
        this.services = services;
        this.outputs = services.outputs();
    }

    @Override
    public void init(ProcessorContext<byte[], OutputRecord> context) {
        super.init(context);
        partitions().forEach(services.progress()::reading);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        RecordMetadata source = context().recordMetadata().orElseThrow();
        byte[] key = record.key() == null || record.key().length > MAX_KEY_BYTES ? null : record.key();
        Origin origin = new Origin(source.partition(), source.offset(), record.timestamp(), key);
        if (source.topic().equals(wire.topics().readings())) {
            routeReadings(origin, record.value());
        } else {
            routeRegistration(origin, record.value());
        }
    }

    @Override
    public void close() {
        partitions().forEach(services.progress()::released);
    }

    private void routeReadings(Origin origin, byte @Nullable [] value) {
        List<Incoming> members = registry.call(() -> wire.decodeReadings(value));
        Map<String, List<Reading>> byFeeder = new LinkedHashMap<>();
        for (Incoming member : members) {
            if (member instanceof Incoming.Valid valid) {
                byFeeder.computeIfAbsent(valid.reading().feeder(), feeder -> new ArrayList<>())
                        .add(valid.reading());
            } else if (member instanceof Incoming.Invalid bad) {
                String topic = wire.topics().readings();
                emit(outputs.rejection(bad.reason(), bad.detail(), bad.feeder(), topic, origin, bad.bytes()));
            }
        }
        byte[] original = members.size() == 1 && value != null && value.length <= MAX_ORIGINAL_BYTES ? value : null;
        byFeeder.forEach((feeder, readings) -> {
            if (readings.size() == members.size() && value != null && isStorable(value, readings)) {
                route(feeder, Input.of(value, readings, origin, original));
                return;
            }
            for (int from = 0; from < readings.size(); from += MAX_READINGS_PER_INPUT) {
                List<Reading> part = readings.subList(from, Math.min(readings.size(), from + MAX_READINGS_PER_INPUT));
                route(feeder, Input.of(outputs.stored().encodeReadings(part), part, origin, original));
            }
        });
    }

    /** Whether a record with these readings and no others can be journalled without encoding it again. */
    private static boolean isStorable(byte[] value, List<Reading> readings) {
        return value[0] == SINGLE_OBJECT_MARKER
                && readings.size() <= MAX_READINGS_PER_INPUT
                && value.length <= MAX_ORIGINAL_BYTES;
    }

    private void routeRegistration(Origin origin, byte @Nullable [] value) {
        byte[] key = origin.key();
        if (value == null) {
            if (key != null) {
                route(new String(key, UTF_8), Input.retirement(origin));
            }
            return;
        }
        try {
            Feeder feeder = registry.call(() -> wire.decodeFeeder(value));
            if (!Arrays.equals(key, feeder.id().getBytes(UTF_8))) {
                throw new InputException("the record's key must be its feeder's id, '" + feeder.id() + "'");
            }
            route(feeder.id(), Input.registration(outputs.stored().encodeFeeder(feeder), origin));
        } catch (InputException e) {
            String feeder = key == null ? null : new String(key, UTF_8);
            String detail = String.valueOf(e.getMessage());
            emit(outputs.rejection(
                    OutputEncoder.INVALID_FEEDER, detail, feeder, wire.topics().feeders(), origin, value));
        }
    }

    private void route(String feeder, Input input) {
        emit(new OutputRecord(EstimatorTopology.BY_FEEDER, feeder.getBytes(UTF_8), input.encode()));
    }

    /** With the present time: retention would eat a record with an old timestamp, and the broker refuse a future one. */
    private void emit(OutputRecord record) {
        context().forward(new Record<>(record.key(), record, context().currentSystemTimeMs()));
    }

    private List<TopicPartition> partitions() {
        int partition = context().taskId().partition();
        return List.of(
                new TopicPartition(wire.topics().readings(), partition),
                new TopicPartition(wire.topics().feeders(), partition));
    }
}

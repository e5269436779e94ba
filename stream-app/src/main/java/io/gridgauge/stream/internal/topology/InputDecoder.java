package io.gridgauge.stream.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.grid.InputException;
import io.gridgauge.schemas.RegistryUnavailableException;
import io.gridgauge.stream.internal.solving.OutputEncoder;
import io.gridgauge.stream.internal.solving.OutputRecord;
import io.gridgauge.stream.internal.solving.RegistryRetry;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.store.Origin;
import io.gridgauge.stream.internal.store.SourceRecord;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.Registration;
import io.gridgauge.stream.internal.wire.StoredRegistration;
import io.gridgauge.stream.internal.wire.Wire;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decodes what other people wrote. It gives rejections for what cannot be read, and inputs for the by-feeder topic,
 * keyed by the feeder that they name. Thread-safe.
 */
public final class InputDecoder {
    /** Keeps a journal entry far below the limits on records, and its solves few. */
    private static final int MAX_READINGS_PER_INPUT = 500;

    private static final int MAX_ORIGINAL_BYTES = 64 << 10;
    private static final byte SINGLE_OBJECT_MARKER = (byte) 0xC3;

    private final Wire wire;
    private final SchemaLookup schemas;
    private final RegistryRetry registry;
    private final OutputEncoder outputs;

    public InputDecoder(Wire wire, SchemaLookup schemas, RegistryRetry registry, OutputEncoder outputs) {
        this.wire = wire;
        this.schemas = schemas;
        this.registry = registry;
        this.outputs = outputs;
    }

    /** Empty if the record needs a schema that the registry cannot give now. */
    Optional<List<OutputRecord>> tryDecode(SourceRecord source, Origin origin) {
        try {
            return schemas.isAnswered(source.value()) ? Optional.of(decode(source, origin)) : Optional.empty();
        } catch (RegistryUnavailableException e) {
            schemas.failed(Objects.requireNonNull(source.value()), e);
            return Optional.empty();
        }
    }

    /** Waits for the registry for as long as it takes. */
    List<OutputRecord> awaitDecode(SourceRecord source, Origin origin) {
        return registry.call(() -> decode(source, origin));
    }

    static OutputRecord routed(String key, Input input) {
        return new OutputRecord(EstimatorTopology.BY_FEEDER, key.getBytes(UTF_8), input.encode());
    }

    private List<OutputRecord> decode(SourceRecord source, Origin origin) {
        return source.registration() ? registration(source, origin) : readings(source.value(), origin);
    }

    private List<OutputRecord> readings(byte @Nullable [] value, Origin origin) {
        List<Incoming> members = wire.decodeReadings(value);
        List<OutputRecord> records = new ArrayList<>();
        Map<String, List<Incoming.Valid>> byFeeder = new LinkedHashMap<>();
        for (Incoming member : members) {
            if (member instanceof Incoming.Valid valid) {
                byFeeder.computeIfAbsent(valid.reading().feeder(), feeder -> new ArrayList<>())
                        .add(valid);
            } else if (member instanceof Incoming.Invalid bad) {
                String topic = wire.topics().readings();
                records.add(outputs.rejection(bad.reason(), bad.detail(), bad.feeder(), topic, origin, bad.bytes()));
            }
        }
        byte[] original = members.size() == 1 && value != null && value.length <= MAX_ORIGINAL_BYTES ? value : null;
        byFeeder.forEach((feeder, readings) -> {
            if (readings.size() == members.size() && value != null && isStorable(value, readings)) {
                records.add(
                        routed(feeder, Input.of(value, readings.get(0).reading(), readings.size(), origin, original)));
                return;
            }
            for (int from = 0; from < readings.size(); from += MAX_READINGS_PER_INPUT) {
                int to = Math.min(readings.size(), from + MAX_READINGS_PER_INPUT);
                addSplitToFit(readings.subList(from, to), origin, original, records);
            }
        });
        return records;
    }

    /** Whether a record with these readings and no others can be journalled without encoding it again. */
    private static boolean isStorable(byte[] value, List<Incoming.Valid> readings) {
        return value[0] == SINGLE_OBJECT_MARKER
                && readings.size() <= MAX_READINGS_PER_INPUT
                && value.length <= MAX_ORIGINAL_BYTES;
    }

    private void addSplitToFit(
            List<Incoming.Valid> readings, Origin origin, byte @Nullable [] original, List<OutputRecord> records) {
        Input input = Input.of(
                outputs.stored().encodeIncoming(readings),
                readings.get(0).reading(),
                readings.size(),
                origin,
                original);
        OutputRecord record = routed(readings.get(0).reading().feeder(), input);
        if (readings.size() == 1 || (input.payload().length <= Wire.MAX_READINGS_BYTES && outputs.fits(record))) {
            records.add(record);
        } else {
            addSplitToFit(readings.subList(0, readings.size() / 2), origin, original, records);
            addSplitToFit(readings.subList(readings.size() / 2, readings.size()), origin, original, records);
        }
    }

    private List<OutputRecord> registration(SourceRecord source, Origin origin) {
        byte[] value = source.value();
        String key = origin.key() == null ? null : new String(origin.key(), UTF_8);
        if (value == null) {
            return key == null ? List.of() : List.of(routed(key, Input.retirement(origin)));
        }
        try {
            Registration registration = wire.decodeRegistration(value, source.headers());
            String id = registration.feeder().id();
            if (!Arrays.equals(origin.key(), id.getBytes(UTF_8))) {
                throw new InputException("the record's key must be its feeder's id, '" + id + "'");
            }
            OutputRecord record = routed(id, Input.registration(StoredRegistration.encode(registration), origin));
            if (!outputs.fits(record)) {
                throw new InputException(
                        "the registration has " + record.value().length
                                + " bytes; raise max.message.bytes on the by-feeder and changelog topics, restart, and register it again");
            }
            return List.of(record);
        } catch (InputException e) {
            String detail = String.valueOf(e.getMessage());
            return List.of(outputs.rejection(
                    OutputEncoder.INVALID_FEEDER, detail, key, wire.topics().feeders(), origin, value));
        }
    }
}

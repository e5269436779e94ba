package io.gridgauge.stream.internal.store;

import io.gridgauge.readings.Reading;
import java.nio.ByteBuffer;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** One thing that happens to one feeder. {@code Input.v2.avsc} describes the fields. */
@SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
public record Input(
        Kind kind, byte[] payload, int readings, long firstTimeMs, Origin origin, byte @Nullable [] original) {
    public static final Input IDLE = new Input(Kind.IDLE, new byte[0], 0, 0, Origin.NONE, null);

    private static final StoredFormat FORMAT = new StoredFormat("Input", 2);

    /** The names are part of the stored format. */
    public enum Kind {
        READINGS,
        REGISTRATION,
        RETIREMENT,
        IDLE,
        ELAPSED,
        UNDECODED
    }

    /** At least one reading, with {@code payload} as their encoding. */
    public static Input of(byte[] payload, Reading first, int readings, Origin origin, byte @Nullable [] original) {
        return new Input(Kind.READINGS, payload, readings, first.time().toEpochMilli(), origin, original);
    }

    public static Input registration(byte[] feeder, Origin origin) {
        return new Input(Kind.REGISTRATION, feeder, 0, 0, origin, null);
    }

    public static Input retirement(Origin origin) {
        return new Input(Kind.RETIREMENT, new byte[0], 0, 0, origin, null);
    }

    public static Input undecoded(SourceRecord record, Origin origin) {
        return new Input(Kind.UNDECODED, record.encode(), 0, 0, origin, null);
    }

    /** Closes the steps whose grace period has ended by that time. */
    public static Input elapsed(long timeMs) {
        return new Input(Kind.ELAPSED, new byte[0], 0, timeMs, Origin.NONE, null);
    }

    public byte[] encode() {
        GenericRecord record = FORMAT.newRecord();
        record.put(
                "kind",
                new GenericData.EnumSymbol(record.getSchema().getField("kind").schema(), kind.name()));
        record.put("payload", ByteBuffer.wrap(payload));
        record.put("readings", readings);
        record.put("first_time_ms", firstTimeMs);
        record.put("partition", origin.partition());
        record.put("offset", origin.offset());
        record.put("timestamp_ms", origin.timestampMs());
        record.put("arrival_ms", origin.arrivalMs());
        record.put("key", StoredFormat.optionalField(origin.key()));
        record.put("original", StoredFormat.optionalField(original));
        return FORMAT.encode(record);
    }

    public static Input decode(byte[] bytes) {
        GenericRecord record = FORMAT.decode(bytes);
        return new Input(
                Kind.valueOf(record.get("kind").toString()),
                StoredFormat.bytes(record.get("payload")),
                (Integer) record.get("readings"),
                (Long) record.get("first_time_ms"),
                new Origin(
                        (Integer) record.get("partition"),
                        (Long) record.get("offset"),
                        (Long) record.get("timestamp_ms"),
                        (Long) record.get("arrival_ms"),
                        StoredFormat.optionalBytes(record.get("key"))),
                StoredFormat.optionalBytes(record.get("original")));
    }
}

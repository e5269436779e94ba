package io.gridgauge.schemas.internal;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridgauge.schemas.PhaseReadingBatch;
import io.gridgauge.schemas.PhaseReadingRecord;
import io.gridgauge.schemas.ReadingBatch;
import io.gridgauge.schemas.ReadingRecord;
import io.gridgauge.schemas.RegistryUnavailableException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * Avro records to and from framed bytes. Thread-safe.
 *
 * <p>Two framings say which schema wrote a record: the specification's single-object encoding ({@code C3 01}, then
 * the schema's 8-byte fingerprint) and the Confluent wire format ({@code 00}, then the registry's 4-byte id).
 */
public final class AvroCodec {
    private static final byte SINGLE_OBJECT_MARKER = (byte) 0xC3;
    private static final byte SINGLE_OBJECT_VERSION = 1;
    private static final int SINGLE_OBJECT_HEADER_BYTES = 10;
    private static final byte REGISTRY_MARKER = 0;
    private static final int REGISTRY_HEADER_BYTES = 5;

    private record Resolution(Schema writer, Class<?> type) {}

    private record Writer(long fingerprint, DatumWriter<SpecificRecord> datum) {}

    private final @Nullable SchemaRegistry registry;
    private final Map<Class<?>, Writer> writers = new ConcurrentHashMap<>();
    private final Map<Schema, Boolean> isOurs = new ConcurrentHashMap<>();
    private final Map<Resolution, DatumReader<?>> readers = new ConcurrentHashMap<>();

    private AvroCodec(@Nullable SchemaRegistry registry) {
        this.registry = registry;
    }

    /** A codec that needs no registry. */
    public static AvroCodec singleObject() {
        return new AvroCodec(null);
    }

    /** A codec that uses the registry which these client properties name, if they name one. */
    public static AvroCodec configuredBy(Map<String, ?> properties) {
        return new AvroCodec(
                RegistryConfig.from(properties).map(SchemaRegistry::new).orElse(null));
    }

    /** Whether the bytes start as either framing does. No JSON text in UTF-8 does. */
    public static boolean isFramed(byte[] bytes) {
        return bytes.length > 0 && (bytes[0] == SINGLE_OBJECT_MARKER || bytes[0] == REGISTRY_MARKER);
    }

    /** Frames the record for this topic. Throws {@link RegistryUnavailableException} if its schema has no id yet and cannot get one. */
    public byte[] encode(String topic, SpecificRecord record) {
        Writer writer = writers.computeIfAbsent(record.getClass(), type -> newWriter(record));
        ByteArrayOutputStream out = new ByteArrayOutputStream(1024);
        out.writeBytes(
                registry == null
                        ? singleObjectHeader(writer.fingerprint())
                        : registryHeader(registry.idOf(subject(topic, record), record.getSchema())));
        try {
            Encoder encoder = EncoderFactory.get().binaryEncoder(out, null);
            writer.datum().write(record, encoder);
            encoder.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    /**
     * Reads a record of either framing, resolving the writer's schema to the class's own.
     *
     * @throws SerializationException if the bytes are at fault
     * @throws RegistryUnavailableException if the writer's schema is not cached and cannot be fetched
     */
    public <T extends SpecificRecord> T decode(byte[] bytes, Class<T> type) {
        Schema writer = writerOf(bytes);
        if (writer.getType() != Schema.Type.RECORD) {
            throw new SerializationException("the writer's schema is not a record");
        }
        Decoder body = checkedBody(writer, bytes);
        try {
            return type.cast(readers.computeIfAbsent(new Resolution(writer, type), AvroCodec::newReader)
                    .read(null, body));
        } catch (IOException | RuntimeException e) {
            throw unreadable(writer, type.getSimpleName(), e);
        }
    }

    /** As {@link #decode}, for a reading or a batch of either version. Empty if the schema is not one of ours. */
    public Optional<List<PhaseReadingRecord>> decodeReadings(byte[] bytes) {
        Schema writer = writerOf(bytes);
        if (!isOurs.computeIfAbsent(writer, KnownSchemas::isOurs)) {
            return Optional.empty();
        }
        return Optional.of(
                writer.getField("readings") == null
                        ? List.of(decode(bytes, PhaseReadingRecord.class))
                        : decode(bytes, PhaseReadingBatch.class).getReadings());
    }

    /** As {@link #decode}, giving a value of any schema as the JSON that says the same. */
    public JsonNode decodeTree(byte[] bytes) {
        Schema writer = writerOf(bytes);
        Decoder body = checkedBody(writer, bytes);
        try {
            return AvroTree.read(writer, body);
        } catch (IOException | RuntimeException e) {
            throw unreadable(writer, "readings", e);
        }
    }

    private static Decoder checkedBody(Schema writer, byte[] bytes) {
        int start = bytes[0] == REGISTRY_MARKER ? REGISTRY_HEADER_BYTES : SINGLE_OBJECT_HEADER_BYTES;
        AvroBounds.check(writer, bytes, start);
        return DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null);
    }

    private static SerializationException unreadable(Schema writer, String wanted, Exception cause) {
        return new SerializationException(
                writer.getFullName() + " cannot be read as " + wanted + ": "
                        + Objects.toString(cause.getMessage(), cause.toString()),
                cause);
    }

    private Schema writerOf(byte[] bytes) {
        ByteBuffer header = ByteBuffer.wrap(bytes);
        if (bytes.length >= REGISTRY_HEADER_BYTES && bytes[0] == REGISTRY_MARKER) {
            if (registry == null) {
                throw new SerializationException(
                        "the record is in the Confluent wire format, but schema.registry.url is not set");
            }
            return registry.schemaOf(header.getInt(1));
        }
        if (bytes.length >= SINGLE_OBJECT_HEADER_BYTES
                && bytes[0] == SINGLE_OBJECT_MARKER
                && bytes[1] == SINGLE_OBJECT_VERSION) {
            long fingerprint = header.order(ByteOrder.LITTLE_ENDIAN).getLong(2);
            return KnownSchemas.find(fingerprint)
                    .orElseThrow(() -> new SerializationException(
                            "no known Avro schema has the fingerprint %016x".formatted(fingerprint)));
        }
        throw new SerializationException("the record has no Avro single-object or Confluent header");
    }

    /** Readings come in several shapes, which one subject could not hold. */
    private static String subject(String topic, SpecificRecord record) {
        boolean sharesTopic = record instanceof ReadingRecord
                || record instanceof ReadingBatch
                || record instanceof PhaseReadingRecord
                || record instanceof PhaseReadingBatch;
        return topic + "-" + (sharesTopic ? record.getSchema().getFullName() : "value");
    }

    private static byte[] singleObjectHeader(long fingerprint) {
        return ByteBuffer.allocate(SINGLE_OBJECT_HEADER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(SINGLE_OBJECT_MARKER)
                .put(SINGLE_OBJECT_VERSION)
                .putLong(fingerprint)
                .array();
    }

    private static byte[] registryHeader(int id) {
        return ByteBuffer.allocate(REGISTRY_HEADER_BYTES)
                .put(REGISTRY_MARKER)
                .putInt(id)
                .array();
    }

    private static Writer newWriter(SpecificRecord record) {
        Schema schema = record.getSchema();
        // The generated encoders spare a walk of the schema for each bus. The class's own model is shared, so copy it.
        SpecificData model = new SpecificData();
        SpecificData.getForClass(record.getClass()).getConversions().forEach(model::addLogicalTypeConversion);
        model.setCustomCoders(true);
        return new Writer(KnownSchemas.fingerprint(schema), new SpecificDatumWriter<>(schema, model));
    }

    private static DatumReader<?> newReader(Resolution resolution) {
        SpecificData model = SpecificData.getForClass(resolution.type());
        return new SpecificDatumReader<>(resolution.writer(), model.getSchema(resolution.type()), model);
    }
}

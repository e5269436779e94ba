package io.gridgauge.stream.internal.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * One stored record type in Avro's single-object encoding, whose fingerprint is the version. Writes the newest schema
 * and reads every earlier one. Thread-safe.
 */
final class StoredFormat {
    private final Schema schema;
    private final BinaryMessageEncoder<GenericRecord> encoder;
    private final BinaryMessageDecoder<GenericRecord> decoder;

    /** Loads the resources {@code NAME.v1.avsc} to {@code NAME.vN.avsc}. A released file is never edited. */
    StoredFormat(String name, int newestVersion) {
        schema = load(name, newestVersion);
        encoder = new BinaryMessageEncoder<>(GenericData.get(), schema, false);
        decoder = new BinaryMessageDecoder<>(GenericData.get(), schema);
        for (int version = 1; version < newestVersion; version++) {
            decoder.addSchema(load(name, version));
        }
    }

    GenericRecord newRecord() {
        return new GenericData.Record(schema);
    }

    byte[] encode(GenericRecord record) {
        try {
            return bytes(encoder.encode(record));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    GenericRecord decode(byte[] bytes) {
        try {
            return decoder.decode(bytes);
        } catch (IOException | AvroRuntimeException e) {
            throw new StoredStateException(
                    "a stored " + schema.getName() + " is damaged, or was written by a newer release", e);
        }
    }

    static byte[] bytes(Object field) {
        return Utils.toArray((ByteBuffer) field);
    }

    static byte @Nullable [] optionalBytes(@Nullable Object field) {
        return field == null ? null : bytes(field);
    }

    static @Nullable ByteBuffer optionalField(byte @Nullable [] bytes) {
        return bytes == null ? null : ByteBuffer.wrap(bytes);
    }

    private static Schema load(String name, int version) {
        try (InputStream text = StoredFormat.class.getResourceAsStream(name + ".v" + version + ".avsc")) {
            return new Schema.Parser().parse(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

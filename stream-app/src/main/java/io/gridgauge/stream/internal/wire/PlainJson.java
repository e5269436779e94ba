package io.gridgauge.stream.internal.wire;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes an Avro record as the JSON that a person would expect, on one line: the schema's field names, times in ISO
 * 8601, and none of the union wrappers of Avro's own JSON. Going by the schema keeps the two forms from drifting apart.
 */
final class PlainJson {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();

    /** What to do with a number that JSON cannot hold. */
    enum NonFinite {
        /** For subscribers, who expect a number or nothing. */
        AS_NULL,
        /** For a reading that must come back as it was. */
        AS_STRING
    }

    private final JsonGenerator json;
    private final NonFinite nonFinite;

    private PlainJson(JsonGenerator json, NonFinite nonFinite) {
        this.json = json;
        this.nonFinite = nonFinite;
    }

    static byte[] write(IndexedRecord record, NonFinite nonFinite) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (JsonGenerator json = FACTORY.createGenerator(out)) {
            new PlainJson(json, nonFinite).value(record);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    private void value(@Nullable Object value) throws IOException {
        if (value instanceof Double number) {
            if (Double.isFinite(number) || nonFinite == NonFinite.AS_STRING) {
                json.writeNumber(number);
            } else {
                json.writeNull();
            }
        } else if (value instanceof IndexedRecord record) {
            json.writeStartObject();
            for (Schema.Field field : record.getSchema().getFields()) {
                json.writeFieldName(field.name());
                value(record.get(field.pos()));
            }
            json.writeEndObject();
        } else if (value instanceof List<?> list) {
            json.writeStartArray();
            for (Object item : list) {
                value(item);
            }
            json.writeEndArray();
        } else if (value == null || value instanceof Number || value instanceof Boolean) {
            json.writeObject(value);
        } else {
            json.writeString(value.toString());
        }
    }
}

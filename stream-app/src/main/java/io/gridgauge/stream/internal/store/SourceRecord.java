package io.gridgauge.stream.internal.store;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** A record of an input topic, before it is decoded. {@code SourceRecord.v1.avsc} describes the fields. */
@SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
public record SourceRecord(boolean registration, byte @Nullable [] value, Iterable<Header> headers) {
    private static final StoredFormat FORMAT = new StoredFormat("SourceRecord", 1);

    byte[] encode() {
        Map<String, @Nullable ByteBuffer> byName = new LinkedHashMap<>();
        headers.forEach(header -> byName.put(header.key(), StoredFormat.optionalField(header.value())));
        GenericRecord record = FORMAT.newRecord();
        record.put("registration", registration);
        record.put("value", StoredFormat.optionalField(value));
        record.put("headers", byName);
        return FORMAT.encode(record);
    }

    public static SourceRecord decode(byte[] bytes) {
        GenericRecord record = FORMAT.decode(bytes);
        List<Header> headers = new ArrayList<>();
        ((Map<?, ?>) record.get("headers"))
                .forEach((name, value) ->
                        headers.add(new RecordHeader(name.toString(), StoredFormat.optionalBytes(value))));
        return new SourceRecord(
                (Boolean) record.get("registration"), StoredFormat.optionalBytes(record.get("value")), headers);
    }
}

package io.gridgauge.stream.internal.store;

import org.apache.avro.generic.GenericRecord;

/** Where one feeder stands in its journal. {@code Cursor.v1.avsc} describes the fields. */
record Cursor(boolean registered, long start, long published, long abandoned, int chunks) {
    static final Cursor EMPTY = new Cursor(false, 0, 0, 0, 0);

    private static final StoredFormat FORMAT = new StoredFormat("Cursor", 1);

    Cursor withRegistered(boolean value) {
        return new Cursor(value, start, published, abandoned, chunks);
    }

    Cursor withPublished(long position) {
        return new Cursor(registered, start, position, abandoned, chunks);
    }

    Cursor withAbandoned(long position) {
        return new Cursor(registered, start, published, position, chunks);
    }

    Cursor withSnapshot(long position, int chunkCount) {
        return new Cursor(registered, position, published, abandoned, chunkCount);
    }

    byte[] encode() {
        GenericRecord record = FORMAT.newRecord();
        record.put("registered", registered);
        record.put("start", start);
        record.put("published", published);
        record.put("abandoned", abandoned);
        record.put("chunks", chunks);
        return FORMAT.encode(record);
    }

    static Cursor decode(byte[] bytes) {
        GenericRecord record = FORMAT.decode(bytes);
        return new Cursor(
                (Boolean) record.get("registered"),
                (Long) record.get("start"),
                (Long) record.get("published"),
                (Long) record.get("abandoned"),
                (Integer) record.get("chunks"));
    }
}

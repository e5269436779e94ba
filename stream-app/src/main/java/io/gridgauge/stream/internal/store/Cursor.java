package io.gridgauge.stream.internal.store;

import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** Where one feeder stands in its journal. {@code Cursor.v2.avsc} describes the fields. */
record Cursor(
        boolean registered,
        long start,
        long published,
        long abandoned,
        int chunks,
        @Nullable PublishedStep lastStep) {
    static final Cursor EMPTY = new Cursor(false, 0, 0, 0, 0, PublishedStep.NONE);

    private static final StoredFormat FORMAT = new StoredFormat("Cursor", 2);

    Cursor withRegistered(boolean value) {
        return new Cursor(value, start, published, abandoned, chunks, lastStep);
    }

    Cursor withPublished(long position, PublishedStep step) {
        return new Cursor(registered, start, position, abandoned, chunks, step);
    }

    Cursor withAbandoned(long position) {
        return new Cursor(registered, start, published, position, chunks, lastStep);
    }

    Cursor withSnapshot(long position, int chunkCount) {
        return new Cursor(registered, position, published, abandoned, chunkCount, lastStep);
    }

    byte[] encode() {
        GenericRecord record = FORMAT.newRecord();
        record.put("registered", registered);
        record.put("start", start);
        record.put("published", published);
        record.put("abandoned", abandoned);
        record.put("chunks", chunks);
        record.put("last_step_ms", lastStep == null ? null : Long.valueOf(lastStep.startMs()));
        record.put("last_step_in_journal", lastStep != null && lastStep.inJournal());
        return FORMAT.encode(record);
    }

    static Cursor decode(byte[] bytes) {
        GenericRecord record = FORMAT.decode(bytes);
        return new Cursor(
                (Boolean) record.get("registered"),
                (Long) record.get("start"),
                (Long) record.get("published"),
                (Long) record.get("abandoned"),
                (Integer) record.get("chunks"),
                record.get("last_step_ms") instanceof Long startMs
                        ? new PublishedStep(startMs, (Boolean) record.get("last_step_in_journal"))
                        : null);
    }
}

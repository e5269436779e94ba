package io.gridgauge.stream.internal.store;

import org.jspecify.annotations.Nullable;

/** Where a record arrived, in the readings topic or the feeders topic, and with which key and Kafka timestamp. */
@SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
public record Origin(int partition, long offset, long timestampMs, byte @Nullable [] key) {
    /** For what the application decided by itself. */
    public static final Origin NONE = new Origin(-1, -1, -1, null);
}

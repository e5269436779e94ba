package io.gridgauge.stream.internal.store;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where and when a record arrived, in the readings topic or the feeders topic.
 *
 * @param timestampMs its Kafka timestamp, which its sender may have chosen
 * @param arrivalMs its arrival by a clock that is not the sender's; negative if that is not known
 */
@SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
public record Origin(int partition, long offset, long timestampMs, long arrivalMs, byte @Nullable [] key) {
    /** For what the application decided by itself. */
    public static final Origin NONE = new Origin(-1, -1, -1, -1, null);

    public Optional<Instant> arrival() {
        return arrivalMs < 0 ? Optional.empty() : Optional.of(Instant.ofEpochMilli(arrivalMs));
    }
}

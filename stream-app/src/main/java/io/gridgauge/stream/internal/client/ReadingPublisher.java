package io.gridgauge.stream.internal.client;

import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.wire.Rejection;
import io.gridgauge.stream.internal.wire.Wire;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sends readings to Kafka, keeping each feeder's in order. Not thread-safe.
 *
 * <p>A record holds one feeder's readings of one instant, and is keyed by the feeder. So a scan costs one record, and
 * no record makes the application solve many steps within one transaction.
 */
public final class ReadingPublisher implements AutoCloseable {
    private static final int MAX_BATCH = 1000;

    private final Wire wire;
    private final Outbox outbox;
    private final Map<String, List<Reading>> pending = new LinkedHashMap<>();
    private Instant pendingTime = Instant.MIN;

    /** Connects, and creates the readings topic if it is missing. */
    public ReadingPublisher(KafkaSettings settings) {
        Cluster.prepare(settings, List.of(settings.topics().readings()));
        this.wire = settings.wire();
        this.outbox = new Outbox(settings);
    }

    /** May hold the reading back until one of another instant comes, or until {@link #flush}. */
    public void publish(Reading reading) {
        if (!reading.time().equals(pendingTime)) {
            sendPending();
            pendingTime = reading.time();
        }
        List<Reading> batch = pending.computeIfAbsent(reading.feeder(), feeder -> new ArrayList<>());
        batch.add(reading);
        if (batch.size() == MAX_BATCH) {
            send(reading.feeder(), batch);
            pending.remove(reading.feeder());
        }
    }

    /** Sends a record's value as it is, for the application to judge. */
    public void publishRaw(@Nullable String feeder, byte[] value) {
        sendPending();
        outbox.send(wire.topics().readings(), feeder, value);
    }

    /** Puts on the rejected topic what a bridge could not make a reading of. */
    public void reject(Rejection rejection) {
        outbox.send(
                wire.topics().rejected(),
                rejection.feeder(),
                Pause.untilRegistryAnswers(() -> wire.encodeRejection(rejection)));
    }

    /** Returns once the broker has acknowledged every reading so far. */
    public void flush() {
        sendPending();
        outbox.flush();
    }

    /** Flushes first. */
    @Override
    public void close() {
        try (outbox) {
            flush();
        }
    }

    private void sendPending() {
        pending.forEach(this::send);
        pending.clear();
    }

    private void send(String feeder, List<Reading> batch) {
        outbox.send(wire.topics().readings(), feeder, Pause.untilRegistryAnswers(() -> wire.encodeReadings(batch)));
    }
}

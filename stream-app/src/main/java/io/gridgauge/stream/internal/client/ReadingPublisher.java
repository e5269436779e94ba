package io.gridgauge.stream.internal.client;

import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.RejectedInput;
import io.gridgauge.stream.internal.wire.Wire;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Sends readings to Kafka, keeping each feeder's in order. Thread-safe.
 *
 * <p>A record holds one feeder's readings of one instant, and is keyed by the feeder. So a scan costs one record, and
 * no record makes the application solve many steps within one transaction.
 */
public final class ReadingPublisher implements AutoCloseable {
    private static final int MAX_BATCH = 1000;
    private static final long QUIET_MILLIS = 100;

    private final Wire wire;
    private final Outbox outbox;
    private final Map<String, List<Incoming.Valid>> pending = new LinkedHashMap<>();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private Instant pendingTime = Instant.MIN;

    /** Connects, and creates the readings topic if it is missing. */
    public ReadingPublisher(KafkaSettings settings) {
        Cluster.prepare(settings, List.of(settings.topics().readings()));
        this.wire = settings.wire();
        this.outbox = new Outbox(settings);
    }

    public void publish(Reading reading) {
        publish(new Incoming.Valid(reading));
    }

    public void publish(PhaseReading phased) {
        publish(new Incoming.Valid(phased.reading(), phased.phase()));
    }

    /** May hold the reading back until one of another instant comes, or until {@link #flush}. */
    public synchronized void publish(Incoming.Valid incoming) {
        Reading reading = incoming.reading();
        if (!reading.time().equals(pendingTime)) {
            sendPending();
            pendingTime = reading.time();
        }
        List<Incoming.Valid> batch = pending.computeIfAbsent(reading.feeder(), feeder -> new ArrayList<>());
        batch.add(incoming);
        if (batch.size() == MAX_BATCH) {
            send(reading.feeder(), batch);
            pending.remove(reading.feeder());
        }
    }

    /** For a source that may stall without warning, such as a pipe: no reading is then held back for long. */
    @SuppressWarnings("FutureReturnValueIgnored") // The outbox keeps a failure, and throws it at the next call.
    public void sendWhenQuiet() {
        timer.scheduleWithFixedDelay(this::sendPending, QUIET_MILLIS, QUIET_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Sends a record's value as it is, for the application to judge. */
    public synchronized void publishRaw(@Nullable String feeder, byte[] value) {
        sendPending();
        outbox.send(wire.topics().readings(), feeder, value);
    }

    /** Puts on the rejected topic what a bridge could not make a reading of. */
    public synchronized void reject(RejectedInput rejection) {
        outbox.send(
                wire.topics().rejected(),
                rejection.feeder(),
                Pause.untilRegistryAnswers(() -> wire.encodeRejection(rejection)));
    }

    /** Where the broker has put the records so far. */
    public SentOffsets written() {
        return outbox.written();
    }

    /** Returns once the broker has acknowledged every reading so far. */
    public synchronized void flush() {
        sendPending();
        outbox.flush();
    }

    /** Flushes first. */
    @Override
    public synchronized void close() {
        timer.shutdown();
        try (outbox) {
            flush();
        }
    }

    private synchronized void sendPending() {
        pending.forEach(this::send);
        pending.clear();
    }

    private void send(String feeder, List<Incoming.Valid> batch) {
        outbox.send(wire.topics().readings(), feeder, Pause.untilRegistryAnswers(() -> wire.encodeIncoming(batch)));
    }
}

package io.gridgauge.stream.internal.solving;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.metrics.FeederMetrics;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.store.Origin;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.Rejection;
import io.gridgauge.stream.internal.wire.Topics;
import io.gridgauge.stream.internal.wire.Wire;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns estimates and rejections into records that their topics will take, and counts rejections. Thread-safe. */
public final class OutputEncoder {
    /** No feeder is registered under the reading's id, and it has waited as long as it may. */
    public static final String UNKNOWN_FEEDER = "unknown_feeder";

    /** A record of the feeders topic is not a usable feeder. The earlier registration stays in force. */
    public static final String INVALID_FEEDER = "invalid_feeder";

    /** An estimate is larger than its topic allows. */
    public static final String ESTIMATE_TOO_LARGE = "estimate_too_large";

    private static final Logger LOG = LoggerFactory.getLogger(OutputEncoder.class);

    private final Wire wire;
    private final Wire stored;
    private final RegistryRetry registry;
    private final FeederMetrics metrics;
    private final boolean json;
    private final Predicate<OutputRecord> fits;

    /**
     * @param json whether estimates also go to the JSON topic
     * @param fits whether a record is within its topic's size limit. One that is not would fail its transaction on
     *     every try, and so stop all the feeders of its task
     */
    public OutputEncoder(
            Wire wire, RegistryRetry registry, FeederMetrics metrics, boolean json, Predicate<OutputRecord> fits) {
        this.wire = wire;
        this.stored = Wire.singleObject(wire.topics());
        this.registry = registry;
        this.metrics = metrics;
        this.json = json;
        this.fits = fits;
    }

    public Topics topics() {
        return wire.topics();
    }

    /** The encoding of an {@link Input}'s payload, which needs no registry. */
    public Wire stored() {
        return stored;
    }

    /** The topics that records may be bound for. */
    public List<String> destinations() {
        return json
                ? List.of(topics().estimates(), topics().estimatesJson(), topics().rejected())
                : List.of(topics().estimates(), topics().rejected());
    }

    /** The readings of an input, which were valid when it was made. */
    public List<Reading> readings(Input input) {
        return stored.decodeReadings(input.payload()).stream()
                .map(incoming -> ((Incoming.Valid) incoming).reading())
                .toList();
    }

    List<OutputRecord> estimate(Estimate estimate) {
        byte[] key = estimate.feeder().getBytes(UTF_8);
        List<OutputRecord> records = new ArrayList<>(2);
        records.add(new OutputRecord(topics().estimates(), key, registry.call(() -> wire.encodeEstimate(estimate))));
        if (json) {
            records.add(new OutputRecord(topics().estimatesJson(), key, wire.estimateJson(estimate)));
        }
        records.replaceAll(record -> fits.test(record) ? record : tooLarge(estimate, record));
        return records;
    }

    /** Rejects one reading of an input, with the record's own bytes if it came alone. */
    public OutputRecord rejection(String reason, String detail, Reading reading, Input input) {
        byte[] original = input.original() == null ? Wire.original(reading) : input.original();
        return rejection(reason, detail, reading.feeder(), topics().readings(), input.origin(), original);
    }

    public OutputRecord rejection(
            String reason, String detail, @Nullable String feeder, String topic, Origin origin, byte[] original) {
        metrics.rejected(feeder, reason);
        LOG.debug("Rejected from {}-{} at offset {}: {}", topic, origin.partition(), origin.offset(), reason);
        Rejection whole = new Rejection(reason, detail, feeder, topic, origin.partition(), origin.offset(), original);
        OutputRecord record = encode(origin.key(), whole);
        if (fits.test(record)) {
            return record;
        }
        String note = "(too large to quote in full) " + detail;
        byte[] start = Arrays.copyOf(original, Math.min(original.length, 1_000));
        return encode(null, new Rejection(reason, note, feeder, topic, origin.partition(), origin.offset(), start));
    }

    private OutputRecord encode(byte @Nullable [] key, Rejection rejection) {
        return new OutputRecord(topics().rejected(), key, registry.call(() -> wire.encodeRejection(rejection)));
    }

    private OutputRecord tooLarge(Estimate estimate, OutputRecord record) {
        String detail = "the estimate for %s has %d bytes; raise max.message.bytes on %s and restart"
                .formatted(estimate.time(), record.value().length, record.topic());
        LOG.warn("Feeder {}: {}", estimate.feeder(), detail);
        Origin origin = new Origin(-1, -1, -1, record.key());
        return rejection(ESTIMATE_TOO_LARGE, detail, estimate.feeder(), record.topic(), origin, new byte[0]);
    }
}

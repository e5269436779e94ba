package io.gridgauge.stream.internal.solving;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.readings.Point;
import io.gridgauge.schemas.RegistryUnavailableException;
import io.gridgauge.stream.internal.metrics.FeederMetrics;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.store.Origin;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.RejectedInput;
import io.gridgauge.stream.internal.wire.SourceTerms;
import io.gridgauge.stream.internal.wire.Topics;
import io.gridgauge.stream.internal.wire.Wire;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns results and rejections into records that their topics will take, and counts and logs rejections. Thread-safe. */
public final class OutputEncoder {
    /** No feeder is registered under the reading's id, and it has waited as long as it may. */
    public static final String UNKNOWN_FEEDER = "unknown_feeder";

    /** A record of the feeders topic is not a usable feeder. The earlier registration stays in force. */
    public static final String INVALID_FEEDER = "invalid_feeder";

    /** The feeder's estimator cannot run, and its journal is full. */
    public static final String FEEDER_FAULTED = "feeder_faulted";

    /** An estimate is larger than its topic allows. */
    public static final String ESTIMATE_TOO_LARGE = "estimate_too_large";

    private final Wire wire;
    private final Wire stored;
    private final RegistryRetry registry;
    private final FeederMetrics metrics;
    private final EventLog log;
    private final OutputTopics cluster;

    public OutputEncoder(Wire wire, RegistryRetry registry, FeederMetrics metrics, EventLog log, OutputTopics cluster) {
        this.wire = wire;
        this.stored = Wire.singleObject(wire.topics());
        this.registry = registry;
        this.metrics = metrics;
        this.log = log;
        this.cluster = cluster;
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
        Topics topics = topics();
        return Stream.of(
                        topics.estimates(),
                        topics.estimatesJson(),
                        topics.rejected(),
                        topics.findings(),
                        topics.phases())
                .filter(cluster::isEnabled)
                .toList();
    }

    /** See {@link OutputTopics#fits}. */
    public boolean fits(OutputRecord record) {
        return cluster.fits(record);
    }

    /** The readings of an input, which were valid when it was made. */
    public List<Incoming.Valid> readings(Input input) {
        return stored.decodeReadings(input.payload()).stream()
                .map(Incoming.Valid.class::cast)
                .toList();
    }

    /**
     * Gets the registry's ids for the records that are seldom written, so that the first of them need not wait out an
     * outage.
     *
     * @throws RegistryUnavailableException if the registry does not answer
     */
    public void prefetchSchemaIds() {
        wire.encodeRejection(new RejectedInput("", "", null, "", 0, 0, new byte[0]));
        if (cluster.isEnabled(topics().findings())) {
            wire.encodeFinding(new Finding(
                    "", Instant.EPOCH, Finding.State.CLEARED, Finding.Kind.UNEXPLAINED, "", "", 0, 0, 0, ""));
        }
    }

    List<OutputRecord> estimate(Estimate estimate) {
        List<OutputRecord> records = new ArrayList<>(2);
        records.addAll(
                result(topics().estimates(), estimate.feeder(), estimate.time(), () -> wire.encodeEstimate(estimate)));
        records.addAll(result(
                topics().estimatesJson(), estimate.feeder(), estimate.time(), () -> wire.estimateJson(estimate)));
        return records;
    }

    List<OutputRecord> phases(PhaseEstimate phases) {
        return result(topics().phases(), phases.feeder(), phases.time(), () -> wire.encodePhases(phases));
    }

    List<OutputRecord> finding(Finding finding) {
        log.finding(finding);
        return result(topics().findings(), finding.feeder(), finding.time(), () -> wire.encodeFinding(finding));
    }

    /** Rejects one reading of an input, with the record's own bytes if it came alone. */
    public OutputRecord rejection(String reason, String detail, Incoming.Valid reading, Input input) {
        byte[] original = input.original() == null ? original(reading) : input.original();
        Origin origin = input.origin();
        String feeder = reading.reading().feeder();
        return report(
                new RejectedInput(
                        reason, detail, feeder, topics().readings(), origin.partition(), origin.offset(), original),
                origin.key(),
                reading.reading().point());
    }

    public OutputRecord rejection(
            String reason, String detail, @Nullable String feeder, String topic, Origin origin, byte[] original) {
        return report(
                new RejectedInput(reason, detail, feeder, topic, origin.partition(), origin.offset(), original),
                origin.key(),
                null);
    }

    /** Plain JSON, unless the reading still has codes that only its point map can explain. */
    private byte[] original(Incoming.Valid reading) {
        return reading.terms().equals(SourceTerms.NONE)
                ? Wire.original(reading.phaseReading())
                : stored.encodeIncoming(List.of(reading));
    }

    /** A step's record for one topic, a rejection in its place if it is too large, or nothing if the topic is off. */
    private List<OutputRecord> result(String topic, String feeder, Instant step, Supplier<byte[]> encoding) {
        if (!cluster.isEnabled(topic)) {
            return List.of();
        }
        OutputRecord record = new OutputRecord(topic, feeder.getBytes(UTF_8), registry.call(encoding));
        if (cluster.fits(record)) {
            return List.of(record);
        }
        String detail = "the estimate for %s has %d bytes; raise max.message.bytes on %s to at least that, and restart"
                .formatted(step, record.value().length, topic);
        return List.of(report(
                new RejectedInput(ESTIMATE_TOO_LARGE, detail, feeder, topic, -1, -1, new byte[0]), record.key(), null));
    }

    private OutputRecord report(RejectedInput whole, byte @Nullable [] key, @Nullable Point point) {
        metrics.rejected(whole.feeder(), whole.reason());
        log.rejected(whole, point);
        OutputRecord record = encode(key, whole);
        if (cluster.fits(record)) {
            return record;
        }
        String note = "(too large to quote in full) " + whole.detail();
        byte[] start = Arrays.copyOf(whole.original(), Math.min(whole.original().length, 1_000));
        return encode(
                null,
                new RejectedInput(
                        whole.reason(), note, whole.feeder(), whole.topic(), whole.partition(), whole.offset(), start));
    }

    private OutputRecord encode(byte @Nullable [] key, RejectedInput rejection) {
        return new OutputRecord(topics().rejected(), key, registry.call(() -> wire.encodeRejection(rejection)));
    }
}

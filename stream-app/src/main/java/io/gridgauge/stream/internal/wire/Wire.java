package io.gridgauge.stream.internal.wire;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import io.gridgauge.schemas.EstimateRecord;
import io.gridgauge.schemas.FeederRecord;
import io.gridgauge.schemas.FindingRecord;
import io.gridgauge.schemas.PhaseEstimateRecord;
import io.gridgauge.schemas.RegistryUnavailableException;
import io.gridgauge.schemas.RejectionRecord;
import io.gridgauge.schemas.internal.AvroCodec;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Core's values to and from the bytes on an installation's topics. Thread-safe.
 *
 * <p>With a schema registry, any encoding or decoding may throw {@link RegistryUnavailableException}. That is never the
 * record's fault: retry it, and do not reject it.
 */
public final class Wire {
    /** Leaves room for a rejection to hold the whole record within a default broker's limit. */
    public static final int MAX_READINGS_BYTES = 1_000_000;

    public static final int MAX_READINGS_PER_RECORD = 20_000;

    private static final int MAX_DETAIL_LENGTH = 1000;

    private final Topics topics;
    private final AvroCodec codec;
    private final ReadingDecoder readings;

    public Wire(Topics topics, AvroCodec codec) {
        this(topics, codec, SourceProfile.DEFAULTS);
    }

    /** The profile gives the names and codes of readings in JSON, and in Avro schemas that are not ours. */
    public Wire(Topics topics, AvroCodec codec, SourceProfile profile) {
        this.readings = new ReadingDecoder(codec, profile);
        this.topics = topics;
        this.codec = codec;
    }

    /** Uses no registry, and so never waits for one. */
    public static Wire singleObject(Topics topics) {
        return new Wire(topics, AvroCodec.singleObject());
    }

    /** One reading as JSON that decodes to an equal one: the "original" of a reading that came in a batch. */
    public static byte[] original(PhaseReading reading) {
        return ReadingJson.write(new Incoming.Valid(reading.reading(), reading.phase()));
    }

    public static byte[] original(Reading reading) {
        return original(PhaseReading.of(reading));
    }

    /** The headers that go with {@link #encodeFeeder}; none for a feeder that release 1 could have registered. */
    public static List<Header> headers(Registration registration) {
        return Stream.concat(
                        headers(registration.learning()).stream(),
                        FeederAvro.headers(registration.feeder().network()).stream())
                .toList();
    }

    /** Those of them that say what may be learnt. */
    public static List<Header> headers(Learning learning) {
        return LearningHeaders.write(learning);
    }

    public Topics topics() {
        return topics;
    }

    /** An Avro batch. Times keep their milliseconds, and numbers all their bits. */
    public byte[] encodePhaseReadings(List<PhaseReading> readings) {
        return encodeIncoming(Fields.map(readings, phased -> new Incoming.Valid(phased.reading(), phased.phase())));
    }

    /** The same, keeping their {@link SourceTerms}. A unit, or a word in place of a number, needs JSON. */
    public byte[] encodeIncoming(List<Incoming.Valid> readings) {
        return readings.stream().allMatch(reading -> reading.terms().fitAvro())
                ? codec.encode(topics.readings(), ReadingAvro.batch(readings))
                : ReadingJson.write(readings);
    }

    public byte[] encodeReadings(List<Reading> readings) {
        return encodePhaseReadings(Fields.map(readings, PhaseReading::of));
    }

    /** Reads Avro or JSON, single or batched. Bad bytes give an {@link Incoming.Invalid}, never an exception. */
    public List<Incoming> decodeReadings(byte @Nullable [] bytes) {
        return decodeReadings(bytes == null ? new byte[0] : bytes, Map.of());
    }

    /** The defaults give, by field name, what a JSON reading gets if it has no such field of its own. */
    public List<Incoming> decodeReadings(byte[] bytes, Map<String, String> defaults) {
        return readings.decode(bytes, defaults);
    }

    public byte[] encodeFeeder(Feeder feeder) {
        return codec.encode(topics.feeders(), FeederAvro.write(feeder));
    }

    /** As {@link #decodeRegistration}, for a record without headers. */
    public Feeder decodeFeeder(byte[] bytes) {
        return decodeRegistration(bytes, List.of()).feeder();
    }

    /** Reads a record of the feeders topic. Throws {@link InputException} if its value or a header is not valid. */
    public Registration decodeRegistration(byte[] value, Iterable<Header> headers) {
        return new Registration(
                FeederAvro.read(decode(value, FeederRecord.class), headers), LearningHeaders.read(headers));
    }

    public byte[] encodeEstimate(Estimate estimate) {
        return codec.encode(topics.estimates(), EstimateAvro.write(estimate));
    }

    /** Throws {@link InputException} if the bytes are not an estimate. */
    public Estimate decodeEstimate(byte[] bytes) {
        return EstimateAvro.read(decode(bytes, EstimateRecord.class));
    }

    /** One line of UTF-8, with the fields of the Avro record. */
    public byte[] estimateJson(Estimate estimate) {
        return PlainJson.write(EstimateAvro.write(estimate), PlainJson.NonFinite.AS_NULL);
    }

    /** The same record as {@link #encodeEstimate} gives, under the subject of the topic of revised estimates. */
    public byte[] encodeRevised(Estimate estimate) {
        return codec.encode(topics.revised(), EstimateAvro.write(estimate));
    }

    public byte[] encodePhases(PhaseEstimate phases) {
        return codec.encode(topics.phases(), PhaseEstimateAvro.write(phases));
    }

    /** Throws {@link InputException} if the bytes are not an estimate by phase. */
    public PhaseEstimate decodePhases(byte[] bytes) {
        return PhaseEstimateAvro.read(decode(bytes, PhaseEstimateRecord.class));
    }

    /** As {@link #estimateJson}. */
    public byte[] phasesJson(PhaseEstimate phases) {
        return PlainJson.write(PhaseEstimateAvro.write(phases), PlainJson.NonFinite.AS_NULL);
    }

    public byte[] encodeFinding(Finding finding) {
        return codec.encode(topics.findings(), FindingAvro.write(finding));
    }

    /** Throws {@link InputException} if the bytes are not a finding. */
    public Finding decodeFinding(byte[] bytes) {
        return FindingAvro.read(decode(bytes, FindingRecord.class));
    }

    /** As {@link #estimateJson}. */
    public byte[] findingJson(Finding finding) {
        return PlainJson.write(FindingAvro.write(finding), PlainJson.NonFinite.AS_NULL);
    }

    /** Cuts the detail and the original where they would take the record past a default broker's limit. */
    public byte[] encodeRejection(RejectedInput rejection) {
        byte[] original = rejection.original();
        return codec.encode(
                topics.rejected(),
                new RejectionRecord(
                        rejection.reason(),
                        Fields.abbreviate(rejection.detail(), MAX_DETAIL_LENGTH),
                        rejection.feeder(),
                        rejection.topic(),
                        rejection.partition(),
                        rejection.offset(),
                        ByteBuffer.wrap(original, 0, Math.min(original.length, MAX_READINGS_BYTES)),
                        original.length > MAX_READINGS_BYTES));
    }

    /** Throws {@link InputException} if the bytes are not a rejection. */
    public RejectedInput decodeRejection(byte[] bytes) {
        RejectionRecord record = decode(bytes, RejectionRecord.class);
        return new RejectedInput(
                record.getReason(),
                record.getDetail(),
                record.getFeeder(),
                record.getTopic(),
                record.getPartition(),
                record.getOffset(),
                Utils.toArray(record.getOriginal()));
    }

    private <T extends SpecificRecord> T decode(byte[] bytes, Class<T> type) {
        try {
            return codec.decode(bytes, type);
        } catch (SerializationException e) {
            throw new InputException(String.valueOf(e.getMessage()), e);
        }
    }
}

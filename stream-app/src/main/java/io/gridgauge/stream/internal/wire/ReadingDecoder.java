package io.gridgauge.stream.internal.wire;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.grid.InputException;
import io.gridgauge.schemas.PhaseReadingRecord;
import io.gridgauge.schemas.internal.AvroCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** Takes a record of the readings topic apart, so that a bad reading costs its batch nothing but itself. */
final class ReadingDecoder {
    /** How to read the members of one format, and to describe one that fails. */
    private record Format<M>(
            Function<M, Incoming.Valid> read, Function<M, @Nullable String> feeder, Function<M, byte[]> bytes) {}

    private static final Format<PhaseReadingRecord> AVRO = new Format<>(
            ReadingAvro::read,
            PhaseReadingRecord::getFeeder,
            record -> PlainJson.write(record, PlainJson.NonFinite.AS_STRING));

    private final AvroCodec codec;
    private final ReadingFields fields;

    ReadingDecoder(AvroCodec codec, SourceProfile profile) {
        this.codec = codec;
        this.fields = new ReadingFields(profile);
    }

    /** Avro in a schema that is not ours is read as the JSON that says the same. */
    List<Incoming> decode(byte[] bytes, Map<String, String> defaults) {
        if (bytes.length == 0) {
            return refuse(Incoming.UNREADABLE, "the record has no value", bytes);
        }
        if (bytes.length > Wire.MAX_READINGS_BYTES) {
            return refuse(Incoming.TOO_LARGE, overLimit(bytes.length, "bytes", Wire.MAX_READINGS_BYTES), bytes);
        }
        try {
            boolean isAvro = AvroCodec.isFramed(bytes);
            Optional<List<PhaseReadingRecord>> ours = isAvro ? codec.decodeReadings(bytes) : Optional.empty();
            if (ours.isPresent()) {
                return judge(ours.get(), AVRO, bytes);
            }
            JsonNode root = isAvro ? codec.decodeTree(bytes) : ReadingJson.parse(bytes);
            Format<JsonNode> json = new Format<>(
                    member -> fields.read(member, defaults),
                    member -> fields.feeder(member, defaults),
                    ReadingJson::bytes);
            return judge(ReadingJson.members(root, fields), json, bytes);
        } catch (InputException | SerializationException e) {
            return refuse(Incoming.UNREADABLE, String.valueOf(e.getMessage()), bytes);
        }
    }

    private static <M> List<Incoming> judge(List<M> members, Format<M> format, byte[] whole) {
        if (members.size() > Wire.MAX_READINGS_PER_RECORD) {
            return refuse(
                    Incoming.TOO_LARGE, overLimit(members.size(), "readings", Wire.MAX_READINGS_PER_RECORD), whole);
        }
        boolean alone = members.size() == 1;
        List<Incoming> judged = new ArrayList<>(members.size());
        for (M member : members) {
            try {
                judged.add(format.read().apply(member));
            } catch (InputException e) {
                String place = alone ? "" : "reading " + (judged.size() + 1) + " of the batch: ";
                String feeder = format.feeder().apply(member);
                judged.add(new Incoming.Invalid(
                        Incoming.INVALID,
                        place + e.getMessage(),
                        ReadingAvro.isFeederId(feeder) ? feeder : null,
                        alone ? whole : format.bytes().apply(member)));
            }
        }
        return judged;
    }

    private static String overLimit(int count, String things, int limit) {
        return "the record has " + count + " " + things + ", and the limit is " + limit;
    }

    private static List<Incoming> refuse(String reason, String detail, byte[] bytes) {
        return List.of(new Incoming.Invalid(reason, detail, null, bytes));
    }
}

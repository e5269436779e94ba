package io.gridgauge.stream.internal.wire;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Quality;
import io.gridgauge.schemas.PhaseReadingRecord;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the JSON that gateways send, as docs/live-feeds.md lays it down. */
final class ReadingJson {
    static final int MAX_NESTING = 16;

    private static final List<String> SHARED_FIELDS = List.of("feeder", "time");
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?|NaN|-?Infinity");

    /** Read as seconds, this would be the year 5138; as milliseconds it is 1973. So the size tells the unit. */
    private static final double MAX_EPOCH_SECONDS = 1e11;

    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_NESTING)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    // Python writes NaN, and one such value should not condemn its whole batch.
                    .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private ReadingJson() {}

    /**
     * The record's readings, each complete with what it inherits from its batch or else from the defaults.
     *
     * @throws InputException if the record as a whole is not readable
     */
    static List<JsonNode> members(byte[] bytes, Map<String, String> defaults) {
        JsonNode root = parse(bytes);
        if (root.has("schema") && root.has("payload")) {
            root = root.get("payload");
        }
        JsonNode list = root.has("readings") ? root.get("readings") : root;
        if (list.isObject() && !root.has("readings")) {
            list = JSON.createArrayNode().add(root);
        }
        if (!list.isArray()) {
            throw new InputException(
                    "the JSON is not a reading, an array of readings, or an object with a 'readings' array");
        }
        ObjectNode inherited = inherited(root, defaults);
        List<JsonNode> members = new ArrayList<>();
        for (JsonNode member : list) {
            // Past the limit the record is refused, so completing more members would only waste memory.
            if (member instanceof ObjectNode reading && members.size() < Wire.MAX_READINGS_PER_RECORD) {
                inherited.properties().stream()
                        .filter(field -> !reading.hasNonNull(field.getKey()))
                        .forEach(field -> reading.set(field.getKey(), field.getValue()));
            }
            members.add(member);
        }
        return members;
    }

    /** Throws {@link InputException} if a field is missing or of the wrong type. */
    static PhaseReadingRecord read(JsonNode reading) {
        if (!reading.isObject()) {
            throw new InputException("a reading must be a JSON object");
        }
        String quality = text(reading, "quality");
        boolean bad = quality != null && !Quality.isGood(quality);
        // A sensor that is marked bad often has no number to give.
        boolean numeric = NUMBER.matcher(reading.path("value").asText()).matches();
        Double value = bad && !numeric ? Double.valueOf(Double.NaN) : number(reading, "value");
        return new PhaseReadingRecord(
                time(required("time", text(reading, "time"))),
                required("feeder", text(reading, "feeder")),
                text(reading, "bus"),
                text(reading, "branch"),
                text(reading, "quantity"),
                text(reading, "tag"),
                required("value", value),
                number(reading, "sigma"),
                quality,
                text(reading, "phase"));
    }

    static @Nullable String feeder(JsonNode reading) {
        return reading.path("feeder").isNull() ? null : reading.path("feeder").asText();
    }

    static byte[] bytes(JsonNode reading) {
        return reading.toString().getBytes(StandardCharsets.UTF_8);
    }

    private static JsonNode parse(byte[] bytes) {
        try {
            return JSON.readTree(bytes);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String place = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
            throw new InputException("neither Avro nor valid JSON" + place + ": " + e.getOriginalMessage(), e);
        } catch (IOException e) {
            throw new InputException("neither Avro nor JSON in UTF-8: " + e.getMessage(), e);
        }
    }

    private static ObjectNode inherited(JsonNode root, Map<String, String> defaults) {
        ObjectNode inherited = JSON.createObjectNode();
        defaults.forEach(inherited::put);
        for (String field : root.has("readings") ? SHARED_FIELDS : List.<String>of()) {
            String shared = text(root, field);
            if (shared != null) {
                // Every member gets a copy, so a long text would multiply.
                if (shared.length() > Feeder.MAX_ID_LENGTH) {
                    throw new InputException("the batch's '" + field + "' is too long");
                }
                inherited.set(field, root.get(field));
            }
        }
        return inherited;
    }

    private static Instant time(String text) {
        try {
            if (NUMBER.matcher(text).matches()) {
                return epoch(Double.parseDouble(text));
            }
            return Instant.ofEpochMilli(
                    OffsetDateTime.parse(text.replace(' ', 'T').replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2"))
                            .toInstant()
                            .toEpochMilli());
        } catch (DateTimeException | ArithmeticException e) {
            throw new InputException(
                    "'time' must be an epoch number, or ISO 8601 with an offset such as"
                            + " 2025-06-02T00:00:00Z, not '" + text + "'",
                    e);
        }
    }

    private static Instant epoch(double number) {
        double seconds = number;
        for (int finerUnits = 3; finerUnits > 0 && seconds >= MAX_EPOCH_SECONDS; finerUnits--) {
            seconds /= 1000;
        }
        if (!(seconds >= 0 && seconds < MAX_EPOCH_SECONDS)) {
            throw new DateTimeException("out of range");
        }
        return Instant.ofEpochMilli(Math.floorDiv(Math.round(seconds * 1e6), 1000));
    }

    private static @Nullable String text(JsonNode reading, String field) {
        JsonNode node = reading.path(field);
        if (node.isContainerNode()) {
            throw new InputException("'" + field + "' must be a string or a number");
        }
        return node.isNull() || node.isMissingNode() ? null : node.asText();
    }

    private static @Nullable Double number(JsonNode reading, String field) {
        JsonNode node = reading.path(field);
        if (node.isNumber()) {
            return node.asDouble();
        }
        String text = text(reading, field);
        if (text == null || text.isBlank()) {
            return null;
        }
        if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return Boolean.parseBoolean(text) ? 1.0 : 0.0;
        }
        if (!NUMBER.matcher(text.strip()).matches()) {
            throw new InputException("'" + field + "' must be a number, not '" + text + "'");
        }
        return Double.valueOf(text.strip());
    }

    private static <T> T required(String field, @Nullable T value) {
        if (value == null) {
            throw new InputException("the reading has no '" + field + "'");
        }
        return value;
    }
}

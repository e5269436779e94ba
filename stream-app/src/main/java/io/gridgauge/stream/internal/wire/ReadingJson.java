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
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Finds the readings in the JSON that gateways send, as docs/live-feeds.md lays it down. */
final class ReadingJson {
    static final int MAX_NESTING = 16;

    private static final int MAX_SHARED_FIELDS = 4;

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
     * The record's readings, each complete with what it inherits from its batch.
     *
     * @throws InputException if the record as a whole is not readable
     */
    static List<JsonNode> members(JsonNode value, ReadingFields fields) {
        JsonNode root = value.has("schema") && value.has("payload") ? value.get("payload") : value;
        JsonNode list = root.has("readings") ? root.get("readings") : root;
        if (list.isObject() && !root.has("readings")) {
            list = JSON.createArrayNode().add(root);
        }
        if (!list.isArray()) {
            throw new InputException(
                    "the JSON is not a reading, an array of readings, or an object with a 'readings' array");
        }
        ObjectNode inherited = root.has("readings") ? shared(root, fields) : JSON.createObjectNode();
        List<JsonNode> members = new ArrayList<>();
        for (JsonNode member : list) {
            // Past the limit the record is refused, so completing more members would only waste memory.
            if (member instanceof ObjectNode reading && members.size() < Wire.MAX_READINGS_PER_RECORD) {
                inherited.properties().stream()
                        .filter(field -> !fields.hasRoleOf(reading, field.getKey()))
                        .forEach(field -> reading.set(field.getKey(), field.getValue()));
            }
            members.add(member);
        }
        return members;
    }

    /** One reading as JSON that decodes to an equal one. */
    static byte[] write(Incoming.Valid reading) {
        byte[] plain = PlainJson.write(ReadingAvro.single(reading), PlainJson.NonFinite.AS_STRING);
        SourceTerms terms = reading.terms();
        if (terms.fitAvro()) {
            return plain;
        }
        ObjectNode json = ((ObjectNode) parse(plain)).put("unit", terms.unit());
        return bytes(terms.word() == null ? json : json.put("value", terms.word()));
    }

    static byte[] write(List<Incoming.Valid> readings) {
        ByteArrayOutputStream array = new ByteArrayOutputStream();
        for (Incoming.Valid reading : readings) {
            array.write(array.size() == 0 ? '[' : ',');
            array.writeBytes(write(reading));
        }
        array.write(']');
        return array.toByteArray();
    }

    static byte[] bytes(JsonNode reading) {
        return reading.toString().getBytes(StandardCharsets.UTF_8);
    }

    static JsonNode parse(byte[] bytes) {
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

    private static ObjectNode shared(JsonNode batch, ReadingFields fields) {
        ObjectNode shared = JSON.createObjectNode();
        for (Map.Entry<String, JsonNode> field : batch.properties()) {
            if (fields.isShared(field.getKey()) && !field.getValue().isNull() && shared.size() < MAX_SHARED_FIELDS) {
                // Every member gets a copy, so a long text would multiply.
                if (field.getValue().isValueNode() && field.getValue().asText().length() <= Feeder.MAX_ID_LENGTH) {
                    shared.set(field.getKey(), field.getValue());
                } else if (fields.sureRole(field.getKey()).isPresent()) {
                    throw new InputException("the batch's '" + field.getKey()
                            + (field.getValue().isValueNode() ? "' is too long" : "' must be a string or a number"));
                }
            }
        }
        return shared;
    }
}

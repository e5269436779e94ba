package io.gridgauge.schemas.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.utils.Utils;

/**
 * Reads a value of any Avro schema as the JSON that says the same: unions unwrapped, timestamps in ISO 8601, and
 * decimals as numbers. Avro's own schema resolution is too strict for what connectors write, where every field may be
 * null and an id may be an integer.
 */
final class AvroTree {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    /** Names come from the schema and cost the record nothing, so its size alone does not bound the tree's. */
    private static final long MAX_TREE_BYTES = 64 << 20;

    private static final int BYTES_PER_NODE = 100;
    private static final int MAX_DECIMAL_BYTES = 64;
    private static final int MAX_DECIMAL_SCALE = 300;

    private final Decoder in;
    private long treeBytes;

    private AvroTree(Decoder in) {
        this.in = in;
    }

    /** The bytes must have passed {@link AvroBounds}. */
    static JsonNode read(Schema schema, Decoder in) throws IOException {
        return new AvroTree(in).value(schema);
    }

    private JsonNode value(Schema schema) throws IOException {
        return switch (schema.getType()) {
            case NULL -> NODES.nullNode();
            case BOOLEAN -> NODES.booleanNode(in.readBoolean());
            case INT -> NODES.numberNode(in.readInt());
            case LONG -> whole(schema, in.readLong());
            case FLOAT -> NODES.numberNode((double) in.readFloat());
            case DOUBLE -> NODES.numberNode(in.readDouble());
            case STRING -> NODES.textNode(in.readString());
            case ENUM -> NODES.textNode(counted(schema.getEnumSymbols().get(in.readEnum())));
            case BYTES -> binary(schema, Utils.toArray(in.readBytes(null)));
            case FIXED -> {
                byte[] bytes = new byte[schema.getFixedSize()];
                in.readFixed(bytes);
                yield binary(schema, bytes);
            }
            case UNION -> value(schema.getTypes().get(in.readIndex()));
            case ARRAY -> array(schema.getElementType());
            case MAP -> map(schema.getValueType());
            case RECORD -> record(schema);
        };
    }

    private JsonNode array(Schema element) throws IOException {
        ArrayNode array = NODES.arrayNode();
        for (long count = in.readArrayStart(); count > 0; count = in.arrayNext()) {
            for (long i = 0; i < count; i++) {
                counted("");
                array.add(value(element));
            }
        }
        return array;
    }

    private JsonNode map(Schema element) throws IOException {
        ObjectNode map = NODES.objectNode();
        for (long count = in.readMapStart(); count > 0; count = in.mapNext()) {
            for (long i = 0; i < count; i++) {
                map.set(counted(in.readString()), value(element));
            }
        }
        return map;
    }

    private JsonNode record(Schema schema) throws IOException {
        ObjectNode record = NODES.objectNode();
        for (Schema.Field field : schema.getFields()) {
            record.set(counted(field.name()), value(field.schema()));
        }
        return record;
    }

    private String counted(String name) {
        treeBytes += BYTES_PER_NODE + name.length();
        if (treeBytes > MAX_TREE_BYTES) {
            throw new SerializationException("the record has too many values");
        }
        return name;
    }

    private static JsonNode whole(Schema schema, long number) {
        String type = String.valueOf(schema.getProp("logicalType"));
        long perSecond = switch (type) {
            case "timestamp-millis", "local-timestamp-millis" -> 1_000;
            case "timestamp-micros", "local-timestamp-micros" -> 1_000_000;
            case "timestamp-nanos", "local-timestamp-nanos" -> 1_000_000_000;
            default -> 0;
        };
        if (perSecond == 0) {
            return NODES.numberNode(number);
        }
        Instant time = Instant.ofEpochSecond(
                Math.floorDiv(number, perSecond), Math.floorMod(number, perSecond) * (1_000_000_000 / perSecond));
        return NODES.textNode(
                type.startsWith("local")
                        ? LocalDateTime.ofInstant(time, ZoneOffset.UTC).toString()
                        : time.toString());
    }

    /** Other bytes become an array, which no field of a reading takes. */
    private static JsonNode binary(Schema schema, byte[] bytes) {
        int scale = schema.getObjectProp("scale") instanceof Integer stated ? stated : 0;
        boolean isNumber = "decimal".equals(schema.getProp("logicalType"))
                && bytes.length > 0
                && bytes.length <= MAX_DECIMAL_BYTES
                && scale >= 0
                && scale <= MAX_DECIMAL_SCALE;
        return isNumber
                ? NODES.numberNode(new BigDecimal(new BigInteger(bytes), scale))
                : NODES.arrayNode().add(bytes);
    }
}

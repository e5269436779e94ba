package io.gridgauge.cli.internal;

import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.time.Instant;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** One reading in a producer's own Avro schema, whose fields a test can replace one at a time. */
final class FlatRecord {
    static final Reading READING = Reading.of(Instant.ofEpochMilli(1), "f", Point.atBus("18", Quantity.P_MW), 2);

    private final Map<String, String> types = new LinkedHashMap<>();
    private final Map<String, String> encodings = new LinkedHashMap<>();

    FlatRecord() {
        with("time", "{\"type\": \"long\", \"logicalType\": \"timestamp-millis\"}", "02");
        with("feeder", "\"string\"", "0266");
        with("bus", "\"string\"", "043138");
        with("quantity", "\"string\"", "08705f6d77");
        with("value", "\"double\"", "0000000000000040");
    }

    FlatRecord with(String field, String type, String hex) {
        types.put(field, type);
        encodings.put(field, hex);
        return this;
    }

    String schema() {
        return types.entrySet().stream()
                .map(field -> "{\"name\": \"" + field.getKey() + "\", \"type\": " + field.getValue() + "}")
                .collect(Collectors.joining(", ", "{\"type\": \"record\", \"name\": \"Row\", \"fields\": [", "]}"));
    }

    /** @param unionBranch in hexadecimal, where the registered schema is a union around the record */
    byte[] framed(int schemaId, String unionBranch) {
        HexFormat hex = HexFormat.of();
        return hex.parseHex("00" + hex.toHexDigits(schemaId) + unionBranch + String.join("", encodings.values()));
    }
}

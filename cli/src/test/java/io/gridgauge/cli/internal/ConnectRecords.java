package io.gridgauge.cli.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;

/** Readings in the kind of schema that Connect derives from a database table, where everything may be null. */
final class ConnectRecords {
    static final String SCHEMA = """
            ["null", {"type": "record", "name": "ConnectDefault", "namespace": "io.confluent.connect.avro", "fields": [
              {"name": "time", "default": null, "type": ["null", {"type": "long", "logicalType": "timestamp-millis",
                "connect.name": "org.apache.kafka.connect.data.Timestamp"}]},
              {"name": "feeder", "default": null, "type": ["null", "string"]},
              {"name": "bus", "default": null, "type": ["null", "int"]},
              {"name": "quantity", "default": null, "type": ["null", "string"]},
              {"name": "value", "default": null,
               "type": ["null", {"type": "bytes", "logicalType": "decimal", "precision": 9, "scale": 1}]},
              {"name": "quality", "default": null, "type": ["null", "int", "double"]}]}]""";

    private ConnectRecords() {}

    /** A reading of f1's {@code p_mw}, with one decimal. The value may be null. */
    static byte[] reading(int schemaId, Instant time, int bus, Double value, Number quality) throws IOException {
        Schema schema = new Schema.Parser().parse(SCHEMA);
        GenericRecord record = new GenericData.Record(schema.getTypes().get(1));
        record.put("time", time.toEpochMilli());
        record.put("feeder", "f1");
        record.put("bus", bus);
        record.put("quantity", "p_mw");
        record.put(
                "value",
                value == null
                        ? null
                        : ByteBuffer.wrap(
                                BigDecimal.valueOf(value).unscaledValue().toByteArray()));
        record.put("quality", quality);
        return framed(schemaId, schema, record);
    }

    static byte[] framed(int schemaId, Schema schema, Object record) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(ByteBuffer.allocate(5).put((byte) 0).putInt(schemaId).array());
        new SpecificDatumWriter<>(schema).write(record, EncoderFactory.get().directBinaryEncoder(out, null));
        return out.toByteArray();
    }
}

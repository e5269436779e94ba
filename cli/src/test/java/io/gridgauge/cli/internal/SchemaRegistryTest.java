package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.schemas.RegistryUnavailableException;
import io.gridgauge.schemas.internal.AvroCodec;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.Topics;
import io.gridgauge.stream.internal.wire.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaRegistryTest {
    private static final Reading READING = Reading.of(Instant.ofEpochMilli(1), "f", new Point.Tag("t"), 2);
    private static final Incoming VALID = new Incoming.Valid(READING);

    private StandInRegistry registry;
    private Map<String, String> properties;

    @BeforeEach
    void start() throws IOException {
        registry = StandInRegistry.plain();
        properties = registry.properties();
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    @Test
    void aRecordStartsWithItsSchemasIdAndEachSchemaIsAskedForOnce() {
        Wire writer = newWire();
        Wire reader = newWire();
        for (int i = 0; i < 3; i++) {
            byte[] bytes = writer.encodeReadings(List.of(READING));
            assertThat(bytes).startsWith(0, 0, 0, 0, 1);
            assertThat(reader.decodeReadings(bytes)).containsExactly(VALID);
        }

        assertThat(registry.requests()).isEqualTo(2);
        assertThat(registry.subjects().get("gridgauge.readings-io.gridgauge.schemas.ReadingBatch"))
                .contains("\"timestamp-millis\"")
                .doesNotContain("avro.java.string");
    }

    @Test
    void singleObjectRecordsAreReadBesideThem() {
        byte[] bytes = Wire.singleObject(Topics.DEFAULT).encodeReadings(List.of(READING));

        assertThat(newWire().decodeReadings(bytes)).containsExactly(VALID);
    }

    @Test
    void aConnectorsOwnSchemaIsResolvedByItsFieldNames() {
        registry.add("connect", """
                {"type": "record", "name": "ConnectDefault", "fields": [
                  {"name": "tag", "type": "string"}, {"name": "site", "type": "string"},
                  {"name": "value", "type": ["null", "int"]}, {"name": "feeder", "type": "string"},
                  {"name": "time", "type": "long"}]}""");

        assertThat(newWire()
                        .decodeReadings(
                                HexFormat.of().parseHex("0000000001" + "0274" + "0278" + "0204" + "0266" + "02")))
                .containsExactly(new Incoming.Valid(READING.withTime(Instant.ofEpochSecond(1))));
    }

    @Test
    void connectsNullsIntegersAndDecimalsAreRead() throws IOException {
        int id = registry.add("connect", ConnectRecords.SCHEMA);
        Reading expected = Reading.of(Instant.ofEpochMilli(1234), "f1", Point.atBus("18", Quantity.P_MW), -1.5);

        assertThat(decode(ConnectRecords.reading(id, expected.time(), 18, -1.5, 192)))
                .isEqualTo(expected);
        assertThat(decode(ConnectRecords.reading(id, expected.time(), 18, -1.5, 192.0)))
                .isEqualTo(expected);
        assertThat(decode(ConnectRecords.reading(id, expected.time(), 18, null, 24)))
                .isEqualTo(expected.withValue(Double.NaN).markedBad());
        assertThat(newWire().decodeReadings(ConnectRecords.reading(id, expected.time(), 18, null, 192)))
                .singleElement()
                .hasFieldOrPropertyWithValue("detail", "the reading has no 'value'");
    }

    /** Each row departs from a plain schema in one way. The bytes are Avro's encoding of the field, worked out by hand. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            nothing unusual           | quality | "string"                                                   | 08676f6f64
            a nullable time           | time    | ["null", {"type": "long", "logicalType": "timestamp-millis"}] | 0202
            an integer id             | bus     | "int"                                                      | 24
            an integer quality        | quality | "int"                                                      | 8003
            a quality of 192.0        | quality | "double"                                                   | 0000000000006840
            a quality of 192.0 as text | quality | "string"                                                  | 0a3139322e30
            """)
    void eachOfConnectsTypesIsReadByItself(String shape, String field, String type, String hex) {
        FlatRecord record = new FlatRecord().with(field, type, hex);

        assertThat(decode(record.framed(registry.add("connect", record.schema()), "")))
                .as(shape)
                .isEqualTo(FlatRecord.READING);
    }

    @Test
    void aNullableRecordIsRead() {
        FlatRecord record = new FlatRecord();
        int id = registry.add("connect", "[\"null\", " + record.schema() + "]");

        assertThat(decode(record.framed(id, "02"))).isEqualTo(FlatRecord.READING);
    }

    @Test
    void aNullValueOfBadQualityIsABadReading() {
        FlatRecord record = new FlatRecord()
                .with("value", "[\"null\", \"double\"]", "00")
                .with("quality", "\"string\"", "06626164");

        assertThat(decode(record.framed(registry.add("connect", record.schema()), "")))
                .isEqualTo(FlatRecord.READING.withValue(Double.NaN).markedBad());
    }

    @Test
    void theShippedBatchIsReadThroughItsReferenceAndAMissingReferenceIsRejected() throws IOException {
        Path shipped = Path.of("../schemas/src/main/avro");
        byte[] ours = Wire.singleObject(Topics.DEFAULT).encodeReadings(List.of(READING));
        byte[] bytes = Arrays.copyOfRange(ours, 5, ours.length);
        Arrays.fill(bytes, 0, 4, (byte) 0);
        bytes[4] = (byte) registry.addReferring("batch", Files.readString(shipped.resolve("ReadingBatch.avsc")), "one");

        assertThat(newWire().decodeReadings(bytes))
                .singleElement()
                .hasFieldOrPropertyWithValue("detail", "the schema registry has no schema 'one' version 1");
        registry.add("one", Files.readString(shipped.resolve("ReadingRecord.avsc")));
        assertThat(newWire().decodeReadings(bytes)).containsExactly(VALID);
    }

    @Test
    void aTimeInMicrosecondsIsNotTakenForMilliseconds() {
        registry.add("connect", """
                {"type": "record", "name": "Value", "fields": [
                  {"name": "tag", "type": "string"}, {"name": "value", "type": "int"},
                  {"name": "feeder", "type": "string"},
                  {"name": "time", "type": {"type": "long", "logicalType": "timestamp-micros"}}]}""");

        // 1,749,000,000,000,000 microseconds, in June 2025.
        assertThat(newWire()
                        .decodeReadings(
                                HexFormat.of().parseHex("0000000001" + "0274" + "04" + "0266" + "80c0b2bb99ad9b06")))
                .containsExactly(new Incoming.Valid(READING.withTime(Instant.ofEpochSecond(1_749_000_000))));
    }

    @ParameterizedTest
    @ValueSource(ints = {401, 403, 404, 429, 500, 503})
    void anOutageIsNeverTheRecordsFault(int status) {
        byte[] bytes = newWire().encodeReadings(List.of(READING));
        Wire reader = newWire();

        registry.failWith(status);
        assertThatThrownBy(() -> reader.decodeReadings(bytes))
                .isInstanceOf(RegistryUnavailableException.class)
                .hasMessageContaining("HTTP " + status);
        registry.failWith(0);
        assertThat(reader.decodeReadings(bytes)).containsExactly(VALID);
        registry.failWith(status);
        assertThat(reader.decodeReadings(bytes)).containsExactly(VALID);
    }

    @Test
    void anIdThatTheRegistryDisownsIsRejected() {
        assertThat(newWire().decodeReadings(new byte[] {0, 0, 0, 0, 9, 0}))
                .singleElement()
                .hasFieldOrPropertyWithValue("detail", "the schema registry has no schema with id 9");
    }

    @Test
    void aReplicaThatIsDownIsPassedOver() {
        properties.put(
                "schema.registry.url", "http://127.0.0.1:" + EmbeddedBroker.freePort() + ", " + registry.url() + "/");

        assertThat(newWire().encodeReadings(List.of(READING))).startsWith(0, 0, 0, 0, 1);
    }

    @Test
    void aWrongPasswordInTheUrlIsNotPrinted() {
        properties = Map.of("schema.registry.url", registry.url().replace("//", "//ada:hunter2@"));

        assertThatThrownBy(() -> newWire().encodeReadings(List.of(READING)))
                .hasMessageContaining("HTTP 401")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void withoutAutoRegistrationASchemaIsOnlyLookedUp() {
        Wire registering = newWire();
        properties.put("auto.register.schemas", "false");

        assertThatThrownBy(() -> newWire().encodeReadings(List.of(READING)))
                .hasMessageContaining("cannot find the schema");
        assertThat(registering.encodeReadings(List.of(READING)))
                .isEqualTo(newWire().encodeReadings(List.of(READING)));
    }

    @Test
    void tlsNeedsTheRegistrysAuthority(@TempDir Path directory) throws Exception {
        TestCertificate certificate = TestCertificate.createIn(directory);
        try (StandInRegistry secure = StandInRegistry.secure(certificate.serverContext())) {
            properties = secure.properties();
            assertThatThrownBy(() -> newWire().encodeReadings(List.of(READING)))
                    .isInstanceOf(RegistryUnavailableException.class)
                    .hasMessageContaining("SSLHandshakeException");

            properties.put("schema.registry.ssl.truststore.type", "PEM");
            properties.put(
                    "schema.registry.ssl.truststore.location",
                    certificate.certificatePem().toString());
            assertThat(newWire().decodeReadings(newWire().encodeReadings(List.of(READING))))
                    .containsExactly(VALID);
        }
    }

    private Reading decode(byte[] bytes) {
        Incoming.Valid decoded =
                (Incoming.Valid) newWire().decodeReadings(bytes).get(0);
        return ((Incoming.Valid) decoded.explainedBy(PointMap.EMPTY)).reading();
    }

    private Wire newWire() {
        return new Wire(Topics.DEFAULT, AvroCodec.configuredBy(properties));
    }
}

package io.gridgauge.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the schemas to what was released. A folder under {@code released} has a record of each schema that a release
 * added, as Python's Avro wrote it, under a fingerprint that any change to the schema would break. Never edit one.
 */
class SchemaCompatibilityTest {
    private static final Path RELEASED = Path.of("src/test/resources/released");
    private static final Instant TIME = Instant.parse("2025-06-02T00:00:00Z");

    static List<Schema> schemas() {
        return List.of(
                ReadingRecord.getClassSchema(),
                ReadingBatch.getClassSchema(),
                FeederRecord.getClassSchema(),
                EstimateRecord.getClassSchema(),
                RejectionRecord.getClassSchema(),
                PhaseReadingRecord.getClassSchema(),
                PhaseReadingBatch.getClassSchema(),
                PhaseEstimateRecord.getClassSchema(),
                FindingRecord.getClassSchema());
    }

    @ParameterizedTest
    @CsvSource({
        "ReadingRecord,ReadingRecord",
        "ReadingBatch,ReadingBatch",
        "FeederRecord,FeederRecord",
        "EstimateRecord,EstimateRecord",
        "RejectionRecord,RejectionRecord",
        "PhaseReadingRecord,ReadingRecord",
        "PhaseReadingBatch,ReadingBatch"
    })
    void aSchemaReadsItsFirstVersion(String name, String firstVersion) throws IOException {
        Schema current = schemas().stream()
                .filter(schema -> schema.getName().equals(name))
                .findFirst()
                .orElseThrow();
        Schema released = new Schema.Parser()
                .parse(RELEASED.resolve("1/" + firstVersion + ".json").toFile());

        assertThat(incompatibilities(current, released)).isEmpty();
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("schemas")
    void everyRecordAndFieldIsDocumented(Schema schema) {
        if (schema.getType() == Schema.Type.ARRAY) {
            everyRecordAndFieldIsDocumented(schema.getElementType());
        } else if (schema.getType() == Schema.Type.RECORD) {
            assertThat(schema.getDoc()).as(schema.getName()).isNotBlank();
            for (Schema.Field field : schema.getFields()) {
                assertThat(field.doc()).as(field.name()).isNotBlank();
                everyRecordAndFieldIsDocumented(field.schema());
            }
        }
    }

    @Test
    void readingsOfVersionOneAreStillRead() throws IOException {
        ReadingRecord expected = new ReadingRecord(TIME, "f1", "18", null, "vm_pu", null, 0.9512, 0.01, null);

        assertThat(read("1/ReadingRecord", GridgaugeSerdes.readings())).isEqualTo(expected);
        assertThat(read("1/ReadingBatch", GridgaugeSerdes.readingBatches()).getReadings())
                .hasSize(2)
                .startsWith(expected);
    }

    @Test
    void anEstimateOfVersionOneIsStillRead() throws IOException {
        EstimateRecord estimate = read("1/EstimateRecord", GridgaugeSerdes.estimates());

        assertThat(estimate.getTime()).isEqualTo(TIME);
        assertThat(estimate.getBuses())
                .containsExactly(
                        new BusRecord("18", 0.9512, -0.5, -0.09, -0.04, null, null, null, null, Basis.inferred));
        assertThat(estimate.getSolver().getAtoms()).isEqualTo(30);
    }

    @Test
    void aFeederAndARejectionOfVersionOneAreStillRead() throws IOException {
        assertThat(read("1/FeederRecord", GridgaugeSerdes.feeders()).getStepSeconds())
                .isEqualTo(900);
        assertThat(UTF_8.decode(read("1/RejectionRecord", GridgaugeSerdes.rejections())
                                .getOriginal())
                        .toString())
                .isEqualTo("{oops");
    }

    @Test
    void phasesAndFindingsAreReadAsPythonWroteThem() throws IOException {
        PhaseReadingRecord reading =
                new PhaseReadingRecord(TIME, "f1", "18", null, "vm_pu", null, 0.9512, null, null, "b");

        assertThat(read("2/PhaseReadingRecord", GridgaugeSerdes.phaseReadings()))
                .isEqualTo(reading);
        assertThat(read("2/PhaseReadingBatch", GridgaugeSerdes.phaseReadingBatches())
                        .getReadings())
                .containsExactly(reading);
        assertThat(read("2/PhaseEstimateRecord", GridgaugeSerdes.phaseEstimates())
                        .getCurrents())
                .containsExactly(new CurrentRecord("7", "n", null, null, 12.5));
        assertThat(read("2/FindingRecord", GridgaugeSerdes.findings()))
                .isEqualTo(new FindingRecord(
                        "f1", TIME, "raised", "ratio", "7", null, 1.0, 0.975, 0.001, "one tap lower"));
    }

    private static <T extends SpecificRecord> T read(String name, Serde<T> serde) throws IOException {
        return serde.deserializer().deserialize("topic", Files.readAllBytes(RELEASED.resolve(name + ".bin")));
    }

    private static List<?> incompatibilities(Schema reader, Schema writer) {
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities();
    }
}

package io.gridgauge.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the schemas to every released version. A folder under {@code released} has a version's schemas, and a record of
 * each as Python's Avro wrote it. Add a folder when a schema changes; never edit one.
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
                RejectionRecord.getClassSchema());
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("schemas")
    void aSchemaReadsAndIsReadByEveryReleasedVersion(Schema current) throws IOException {
        try (Stream<Path> versions = Files.list(RELEASED)) {
            assertThat(versions).isNotEmpty().allSatisfy(version -> {
                Schema released = new Schema.Parser()
                        .parse(version.resolve(current.getName() + ".json").toFile());
                assertThat(incompatibilities(current, released)).isEmpty();
                assertThat(incompatibilities(released, current)).isEmpty();
            });
        }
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

        assertThat(first("ReadingRecord", GridgaugeSerdes.readings())).isEqualTo(expected);
        assertThat(first("ReadingBatch", GridgaugeSerdes.readingBatches()).getReadings())
                .hasSize(2)
                .startsWith(expected);
    }

    @Test
    void anEstimateOfVersionOneIsStillRead() throws IOException {
        EstimateRecord estimate = first("EstimateRecord", GridgaugeSerdes.estimates());

        assertThat(estimate.getTime()).isEqualTo(TIME);
        assertThat(estimate.getBuses())
                .containsExactly(
                        new BusRecord("18", 0.9512, -0.5, -0.09, -0.04, null, null, null, null, Basis.inferred));
        assertThat(estimate.getSolver().getAtoms()).isEqualTo(30);
    }

    @Test
    void aFeederAndARejectionOfVersionOneAreStillRead() throws IOException {
        assertThat(first("FeederRecord", GridgaugeSerdes.feeders()).getStepSeconds())
                .isEqualTo(900);
        assertThat(UTF_8.decode(first("RejectionRecord", GridgaugeSerdes.rejections())
                                .getOriginal())
                        .toString())
                .isEqualTo("{oops");
    }

    private static <T extends SpecificRecord> T first(String name, Serde<T> serde) throws IOException {
        return serde.deserializer().deserialize("topic", Files.readAllBytes(RELEASED.resolve("1/" + name + ".bin")));
    }

    private static List<?> incompatibilities(Schema reader, Schema writer) {
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities();
    }
}

package io.gridgauge.schemas.internal;

import io.gridgauge.schemas.EstimateRecord;
import io.gridgauge.schemas.FeederRecord;
import io.gridgauge.schemas.FindingRecord;
import io.gridgauge.schemas.PhaseEstimateRecord;
import io.gridgauge.schemas.PhaseReadingBatch;
import io.gridgauge.schemas.PhaseReadingRecord;
import io.gridgauge.schemas.ReadingBatch;
import io.gridgauge.schemas.ReadingRecord;
import io.gridgauge.schemas.RejectionRecord;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/**
 * The schemas that a single-object record may name by fingerprint.
 *
 * <p>When a schema changes, its earlier version has to stay in this list, or records already on a topic become
 * unreadable. {@code SchemaCompatibilityTest} holds us to that.
 */
final class KnownSchemas {
    private static final Map<Long, Schema> BY_FINGERPRINT = List.of(
                    ReadingRecord.getClassSchema(),
                    ReadingBatch.getClassSchema(),
                    FeederRecord.getClassSchema(),
                    EstimateRecord.getClassSchema(),
                    RejectionRecord.getClassSchema(),
                    PhaseReadingRecord.getClassSchema(),
                    PhaseReadingBatch.getClassSchema(),
                    PhaseEstimateRecord.getClassSchema(),
                    FindingRecord.getClassSchema())
            .stream()
            .collect(Collectors.toUnmodifiableMap(KnownSchemas::fingerprint, schema -> schema));

    private KnownSchemas() {}

    static Optional<Schema> find(long fingerprint) {
        return Optional.ofNullable(BY_FINGERPRINT.get(fingerprint));
    }

    /** Logical types are compared too, since a fingerprint does not tell milliseconds from microseconds. */
    static boolean isOurs(Schema schema) {
        return find(fingerprint(schema))
                .filter(ours -> portable(ours).equals(portable(schema)))
                .isPresent();
    }

    /** Without the hint that Avro's Java generator adds: the schema as we publish it. */
    static String portable(Schema schema) {
        return schema.toString().replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"");
    }

    static long fingerprint(Schema schema) {
        return SchemaNormalization.parsingFingerprint64(schema);
    }
}

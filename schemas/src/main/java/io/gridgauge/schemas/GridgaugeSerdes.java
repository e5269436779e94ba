package io.gridgauge.schemas;

import io.gridgauge.schemas.internal.AvroSerde;
import org.apache.kafka.common.serialization.Serde;

/**
 * Kafka serdes for the values on gridgauge's topics.
 *
 * <pre>{@code
 * var consumer = new KafkaConsumer<>(properties, new StringDeserializer(), GridgaugeSerdes.estimates().deserializer());
 * }</pre>
 *
 * <p>A serde reads and writes Avro's single-object encoding. Once {@linkplain Serde#configure configured} with
 * {@code schema.registry.url} it writes the Confluent wire format, and reads both. Serdes are thread-safe after that
 * call, and pass tombstones through as {@code null}.
 */
public final class GridgaugeSerdes {
    private GridgaugeSerdes() {}

    /** For the estimates topic, and that of revised estimates. */
    public static Serde<EstimateRecord> estimates() {
        return new AvroSerde<>(EstimateRecord.class);
    }

    /** For the topic of estimates by phase. */
    public static Serde<PhaseEstimateRecord> phaseEstimates() {
        return new AvroSerde<>(PhaseEstimateRecord.class);
    }

    /** For the findings topic. */
    public static Serde<FindingRecord> findings() {
        return new AvroSerde<>(FindingRecord.class);
    }

    /** For producing one reading per record to the readings topic. */
    public static Serde<ReadingRecord> readings() {
        return new AvroSerde<>(ReadingRecord.class);
    }

    /** For producing several readings per record to the readings topic. */
    public static Serde<ReadingBatch> readingBatches() {
        return new AvroSerde<>(ReadingBatch.class);
    }

    /** As {@link #readings}, for readings that may name a phase. It reads both versions. */
    public static Serde<PhaseReadingRecord> phaseReadings() {
        return new AvroSerde<>(PhaseReadingRecord.class);
    }

    /** As {@link #readingBatches}, for readings that may name a phase. It reads both versions. */
    public static Serde<PhaseReadingBatch> phaseReadingBatches() {
        return new AvroSerde<>(PhaseReadingBatch.class);
    }

    /** For the feeders topic. */
    public static Serde<FeederRecord> feeders() {
        return new AvroSerde<>(FeederRecord.class);
    }

    /** For the rejected topic. */
    public static Serde<RejectionRecord> rejections() {
        return new AvroSerde<>(RejectionRecord.class);
    }
}

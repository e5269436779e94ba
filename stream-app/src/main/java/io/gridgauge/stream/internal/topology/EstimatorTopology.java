package io.gridgauge.stream.internal.topology;

import io.gridgauge.stream.internal.solving.OutputRecord;
import io.gridgauge.stream.internal.store.FeederStore;
import io.gridgauge.stream.internal.wire.Topics;
import java.util.List;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;

/** Builds the topology. The names of its internal topics and the order of its two parts are stored format. */
public final class EstimatorTopology {
    /** What the router gives as the topic of a record for the repartition topic. */
    public static final String BY_FEEDER = "by-feeder";

    private static final Serde<byte[]> BYTES = Serdes.ByteArray();

    private EstimatorTopology() {}

    /** The repartition topic, in which all that concerns a feeder is in one partition and has one order. */
    public static String routedTopic(String applicationId) {
        return applicationId + "-" + BY_FEEDER + "-repartition";
    }

    public static String changelogTopic(String applicationId) {
        return applicationId + "-" + FeederStore.NAME + "-changelog";
    }

    /**
     * Wires the router and the feeders' processor to their topics.
     *
     * @param partitions of the internal topics, and so the most threads that can share the feeders
     * @param brokerTimestamps whether the readings topic stamps records with the time of their arrival
     */
    public static Topology build(
            String applicationId, SharedServices services, int partitions, boolean brokerTimestamps) {
        Topics topics = services.outputs().topics();
        StreamsBuilder builder = new StreamsBuilder().addStateStore(FeederStore.builder());

        // The default extractor would stop the application at a record with no timestamp.
        Consumed<byte[], byte[]> input = Consumed.with(BYTES, BYTES)
                .withTimestampExtractor((record, partitionTime) -> Math.max(0, record.timestamp()))
                .withName("input");
        KStream<byte[], OutputRecord> routed = builder.stream(List.of(topics.feeders(), topics.readings()), input)
                .process(() -> new Router(services, brokerTimestamps), Named.as("router"));
        boundFor(topics.rejected(), routed, "router").to(topics.rejected(), Produced.with(BYTES, BYTES));

        KStream<byte[], OutputRecord> results = boundFor(BY_FEEDER, routed, "router")
                .repartition(
                        Repartitioned.with(BYTES, BYTES).withName(BY_FEEDER).withNumberOfPartitions(partitions))
                .process(() -> new FeederProcessor(services), Named.as("feeders"), FeederStore.NAME);
        for (String topic : services.outputs().destinations()) {
            boundFor(topic, results, "feeders").to(topic, Produced.with(BYTES, BYTES));
        }
        // Records that waited for their schema go round again. A sink with a fixed name would make the topology a
        // cycle.
        String routedTopic = routedTopic(applicationId);
        boundFor(BY_FEEDER, results, "feeders").to((key, value, context) -> routedTopic, Produced.with(BYTES, BYTES));
        return builder.build();
    }

    private static KStream<byte[], byte[]> boundFor(
            String topic, KStream<byte[], OutputRecord> records, String source) {
        return records.flatMapValues(
                record -> record.topic().equals(topic) ? List.of(record.value()) : List.<byte[]>of(),
                Named.as(source + "-to-" + topic));
    }
}

package io.gridgauge.stream.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Learning;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.metrics.FeederMetrics;
import io.gridgauge.stream.internal.solving.EventLog;
import io.gridgauge.stream.internal.solving.LastStepLookup;
import io.gridgauge.stream.internal.solving.OutputEncoder;
import io.gridgauge.stream.internal.solving.OutputRecord;
import io.gridgauge.stream.internal.solving.OutputTopics;
import io.gridgauge.stream.internal.solving.RegistryRetry;
import io.gridgauge.stream.internal.store.FeederStore;
import io.gridgauge.stream.internal.wire.RejectedInput;
import io.gridgauge.stream.internal.wire.Topics;
import io.gridgauge.stream.internal.wire.Wire;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.slf4j.helpers.NOPLogger;

/** The router and one task, joined by hand, with a clock and a backlog that the test controls. */
final class TopologyHarness {
    static final Wire WIRE = Wire.singleObject(Topics.DEFAULT);
    static final ProcessingLimits LIMITS = new ProcessingLimits(
            Duration.ofSeconds(5), Duration.ofSeconds(1), Duration.ofMinutes(1), 2_000, 1 << 20, 5);

    final List<Record<byte[], OutputRecord>> published = new ArrayList<>();
    final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    final KeyValueStore<Bytes, byte[]> store = Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(FeederStore.NAME), Serdes.Bytes(), Serdes.ByteArray())
            .withLoggingDisabled()
            .build();
    Instant now = Instant.parse("2026-09-01T12:00:00Z");
    boolean caughtUp = true;
    Executor solvers = Runnable::run;
    Predicate<OutputRecord> fits = record -> true;

    int internalLimit = 1 << 20;
    LastStepLookup estimatesTopic = feeder -> Optional.empty();

    private final MockProcessorContext<byte[], OutputRecord> routing = new MockProcessorContext<>();
    private final Router router;
    private final FeederProcessor processor;
    private MockProcessorContext<byte[], OutputRecord> task;
    private long offset;
    private int quietSweeps;

    TopologyHarness() {
        FeederMetrics metrics = new FeederMetrics(meters, false);
        RegistryRetry registry = new RegistryRetry();
        OutputTopics cluster = new OutputTopics() {
            @Override
            public boolean isEnabled(String topic) {
                return !topic.equals(Topics.DEFAULT.estimatesJson());
            }

            @Override
            public boolean fits(OutputRecord record) {
                return record.topic().equals(EstimatorTopology.BY_FEEDER)
                        ? record.value().length < internalLimit
                        : fits.test(record);
            }
        };
        OutputEncoder outputs =
                new OutputEncoder(WIRE, registry, metrics, new EventLog(NOPLogger.NOP_LOGGER, () -> 0), cluster);
        SharedServices services = new SharedServices(
                LIMITS,
                new InputDecoder(WIRE, new SchemaLookup(WIRE), registry, outputs),
                outputs,
                (partition, fromMs, quietMs) -> caughtUp && now.toEpochMilli() >= fromMs + quietMs,
                () -> estimatesTopic,
                job -> {
                    quietSweeps = 0;
                    solvers.execute(job);
                },
                metrics,
                new BacklogMonitor(meters));
        router = new Router(services, false);
        router.init(routing);
        processor = new FeederProcessor(services);
        store.init(new MockProcessorContext<>().getStateStoreContext(), store);
        restart();
    }

    /** Loses all that is on the heap, as a crash or a rebalance does. */
    void restart() {
        processor.close();
        task = new MockProcessorContext<>();
        task.setCurrentSystemTimeMs(now.toEpochMilli());
        task.addStateStore(store);
        processor.init(task);
    }

    void register(Feeder feeder) {
        produce(Topics.DEFAULT.feeders(), 0, feeder.id(), WIRE.encodeFeeder(feeder));
    }

    void register(Feeder feeder, Learning learning) {
        Record<byte[], byte[]> record =
                new Record<>(feeder.id().getBytes(UTF_8), WIRE.encodeFeeder(feeder), now.toEpochMilli() + 1);
        produce(Topics.DEFAULT.feeders(), 0, record.withHeaders(new RecordHeaders(Wire.headers(learning))));
    }

    void retire(String feeder) {
        produce(Topics.DEFAULT.feeders(), 0, feeder, null);
    }

    /** As our own publisher sends it. */
    void send(List<Reading> scan) {
        send(0, scan.get(0).feeder(), scan);
    }

    void send(List<PhaseReading> scan, String key) {
        produce(Topics.DEFAULT.readings(), 0, key, WIRE.encodePhaseReadings(scan));
    }

    void send(int partition, String key, List<Reading> scan) {
        produce(Topics.DEFAULT.readings(), partition, key, WIRE.encodeReadings(scan));
    }

    void produce(String topic, int partition, String key, byte[] value) {
        produce(topic, partition, key, value, now.plusMillis(1));
    }

    void produce(String topic, int partition, String key, byte[] value, Instant timestamp) {
        produce(
                topic,
                partition,
                new Record<>(key == null ? null : key.getBytes(UTF_8), value, timestamp.toEpochMilli()));
    }

    private void produce(String topic, int partition, Record<byte[], byte[]> input) {
        advance(Duration.ofMillis(1));
        routing.setRecordMetadata(topic, partition, offset++);
        router.process(input);
        for (Record<byte[], OutputRecord> record : drain(routing)) {
            if (record.value().topic().equals(EstimatorTopology.BY_FEEDER)) {
                processor.process(record.withValue(record.value().value()));
            } else {
                published.add(record);
            }
        }
        published.addAll(drain(task));
    }

    /** Lets the time pass, and then sweeps until nothing more happens. */
    void pass(Duration time) {
        advance(time);
        // On a slow machine a sweep may run out of time after one feeder.
        for (quietSweeps = 0; quietSweeps < 20; quietSweeps++) {
            task.scheduledPunctuators().get(0).getPunctuator().punctuate(now.toEpochMilli());
        }
        published.addAll(drain(task));
    }

    /** Lets held readings through, and then closes the open steps. */
    void settle() {
        pass(LIMITS.idle());
    }

    List<Estimate> estimates(String feeder) {
        return on(Topics.DEFAULT.estimates()).stream()
                .map(record -> WIRE.decodeEstimate(record.value()))
                .filter(estimate -> estimate.feeder().equals(feeder))
                .toList();
    }

    List<Instant> times(String feeder) {
        return estimates(feeder).stream().map(Estimate::time).toList();
    }

    List<RejectedInput> rejections() {
        return on(Topics.DEFAULT.rejected()).stream()
                .map(record -> WIRE.decodeRejection(record.value()))
                .toList();
    }

    List<OutputRecord> on(String topic) {
        return published.stream()
                .map(Record::value)
                .filter(record -> record.topic().equals(topic))
                .toList();
    }

    double gauge(String name) {
        return meters.get("gridgauge." + name).gauge().value();
    }

    double count(String name) {
        return meters.find("gridgauge." + name).counters().stream()
                .mapToDouble(Counter::count)
                .sum();
    }

    SortedMap<Bytes, byte[]> stored() {
        SortedMap<Bytes, byte[]> entries = new TreeMap<>();
        try (KeyValueIterator<Bytes, byte[]> all = store.all()) {
            all.forEachRemaining(entry -> entries.put(entry.key, entry.value));
        }
        return entries;
    }

    private void advance(Duration time) {
        now = now.plus(time);
        routing.setCurrentSystemTimeMs(now.toEpochMilli());
        task.setCurrentSystemTimeMs(now.toEpochMilli());
    }

    private static List<Record<byte[], OutputRecord>> drain(MockProcessorContext<byte[], OutputRecord> context) {
        List<Record<byte[], OutputRecord>> records = new ArrayList<>();
        context.forwarded().forEach(forward -> {
            Record<? extends byte[], ? extends OutputRecord> record = forward.record();
            records.add(new Record<>(record.key(), record.value(), record.timestamp()));
        });
        context.resetForwards();
        return records;
    }
}

package io.gridgauge.stream.internal.topology;

import static io.gridgauge.stream.internal.topology.Scans.direct;
import static io.gridgauge.stream.internal.topology.Scans.feeder;
import static io.gridgauge.stream.internal.topology.Scans.scan;
import static io.gridgauge.stream.internal.topology.Scans.scans;
import static io.gridgauge.stream.internal.topology.Scans.time;
import static io.gridgauge.stream.internal.topology.Scans.times;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.stream.internal.store.FeederStore;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.store.Origin;
import io.gridgauge.stream.internal.store.PublishedStep;
import io.gridgauge.stream.internal.store.SourceRecord;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds every release to the store that the first one wrote. The fixture is never replaced once released: a new format
 * gets a new file, copied from {@code target/store-today.bin.gz}, and the old files stay.
 */
class StoredFormatTest {
    private static final int STORED_STEPS = 14;
    private static final int STEPS = 20;

    @Test
    void everyMethodGoesOnFromAStoreInTodaysFormat() throws IOException {
        Path file = Files.createDirectories(Path.of("target")).resolve("store-today.bin.gz");
        write(file);
        assertGoesOnFrom(Files.newInputStream(file), 2);
    }

    @ParameterizedTest
    @MethodSource("versions")
    void everyMethodGoesOnFromAStoreThatAnEarlierReleaseWrote(int version) throws IOException {
        assertGoesOnFrom(StoredFormatTest.class.getResourceAsStream(fixture(version)), version == 1 ? 1 : 2);
    }

    static IntStream versions() {
        return IntStream.iterate(
                1, version -> StoredFormatTest.class.getResource(fixture(version)) != null, version -> version + 1);
    }

    private static String fixture(int version) {
        return "store-v" + version + ".bin.gz";
    }

    /** Release 1 had published step 11. One that closed steps sooner or later would have left another on the topic. */
    @ParameterizedTest
    @ValueSource(ints = {10, 11, 12})
    void afterRelease1TheStepsGoOnFromTheLastOnTheEstimatesTopic(int lastPublished) throws IOException {
        TopologyHarness harness = new TopologyHarness();
        harness.estimatesTopic =
                feeder -> Optional.of(new PublishedStep(time(lastPublished).toEpochMilli(), true));
        load(StoredFormatTest.class.getResourceAsStream(fixture(1)), harness);
        harness.pass(Duration.ZERO);
        harness.estimatesTopic = feeder -> {
            throw new AssertionError("the store has the last step by now");
        };
        harness.restart();
        scans("CALIBRATED", STORED_STEPS, STEPS).forEach(harness::send);
        harness.settle();

        assertThat(harness.times("CALIBRATED")).isEqualTo(times(lastPublished + 1, STEPS));
    }

    private static void write(Path file) throws IOException {
        TopologyHarness harness = new TopologyHarness();
        for (Method method : Method.values()) {
            harness.register(estimatedBy(method), Learning.DEFAULTS.withLate(Duration.ofHours(6)));
            scans(method.name(), 0, STORED_STEPS).forEach(harness::send);
        }
        harness.send(scan("unregistered", 0));
        byte[] key = "unregistered".getBytes(UTF_8);
        SourceRecord undecoded = new SourceRecord(
                false,
                TopologyHarness.WIRE.encodeReadings(scan("unregistered", 1)),
                List.of(new RecordHeader("empty", null)));
        new FeederStore(harness.store)
                .deferred()
                .add("unregistered", Input.undecoded(undecoded, new Origin(0, 99, 0, -1, key)));
        try (DataOutputStream out = new DataOutputStream(new GZIPOutputStream(Files.newOutputStream(file)))) {
            out.writeInt(harness.stored().size());
            for (Map.Entry<Bytes, byte[]> entry : harness.stored().entrySet()) {
                for (byte[] bytes : List.of(entry.getKey().get(), entry.getValue())) {
                    out.writeInt(bytes.length);
                    out.write(bytes);
                }
            }
        }
    }

    private static void load(InputStream file, TopologyHarness harness) throws IOException {
        try (DataInputStream in = new DataInputStream(new GZIPInputStream(file))) {
            for (int entries = in.readInt(); entries > 0; entries--) {
                harness.store.put(Bytes.wrap(in.readNBytes(in.readInt())), in.readNBytes(in.readInt()));
            }
        }
        harness.restart();
    }

    /** @param waitingScans of the feeder that is not registered: one is held and, from version 2 on, one is not yet decoded */
    private static void assertGoesOnFrom(InputStream file, int waitingScans) throws IOException {
        TopologyHarness harness = new TopologyHarness();
        load(file, harness);
        harness.register(feeder("unregistered"));
        harness.pass(Duration.ZERO);
        for (Method method : Method.values()) {
            scans(method.name(), STORED_STEPS, STEPS).forEach(harness::send);
        }
        harness.settle();

        assertThat(harness.gauge("feeders.faulted")).isZero();
        assertThat(harness.times("unregistered")).isEqualTo(times(0, waitingScans));
        for (Method method : Method.values()) {
            assertThat(harness.times(method.name())).as(method.name()).isEqualTo(times(STORED_STEPS - 2, STEPS));
            assertThat(harness.estimates(method.name()))
                    .noneMatch(step -> step.solver().status() == SolverReport.Status.FAILED);
        }
        Estimate resumed = harness.estimates("CALIBRATED").get(0);
        Estimate unbroken = direct(estimatedBy(Method.CALIBRATED), scans("CALIBRATED", 0, STEPS))
                .get(STORED_STEPS - 2);
        assertThat(resumed.solver().warm()).isTrue();
        // Close and not equal, since a later release may improve the numbers.
        assertThat(resumed.bus("5").vmPu()).isCloseTo(unbroken.bus("5").vmPu(), within(0.002));
    }

    private static Feeder estimatedBy(Method method) {
        return new Feeder(method.name(), Scans.NETWORK, Scans.SETTINGS.withMethod(method));
    }
}

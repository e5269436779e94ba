package io.gridgauge.cli.internal.service;

import static io.gridgauge.cli.internal.service.TestTopics.PATIENCE;
import static io.gridgauge.cli.internal.service.TestTopics.feeder;
import static io.gridgauge.cli.internal.service.TestTopics.get;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.cli.internal.Programs;
import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.simulator.internal.accuracy.AccuracyCase;
import io.gridgauge.simulator.internal.errors.Event;
import io.gridgauge.simulator.internal.errors.SteadyErrors;
import io.gridgauge.simulator.internal.sensors.Sensors;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.wire.Registration;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code gridgauge run} in processes of its own, while readings keep coming. */
class CrashTest {
    private static final int STEPS_PER_ROUND = 40;
    private static final int ROUNDS = 7;
    private static final Map<String, String> QUICK_SESSIONS = Map.of("group.min.session.timeout.ms", "1000");

    /** Enough feeders that each of two instances is all but sure to hold one. */
    private final List<Source> sources = Stream.concat(
                    Stream.of(
                            Source.of(
                                    "miswired",
                                    wrong(
                                            "case33bw",
                                            "impedance,biased_meter",
                                            "fuse@50-90,exchange@130-200,fuse@235")),
                            Source.of(
                                    "late",
                                    AccuracyCase.named("wiring-late").get(0).scenario(1)),
                            Source.of("unbalanced", wrong("riverside", "biased_meter", "fuse@70-130"))),
                    IntStream.range(0, 6).mapToObj(i -> Source.of("f" + i, Scenario.of(NetworkFiles.read("case9")))))
            .toList();

    private final List<Instance> instances = new ArrayList<>();

    @TempDir
    Path directory;

    /** What the instances write, the errors of a broker's restart included. It outlasts a failed test. */
    private final Path log = Path.of("target", "crash-test.log");

    private EmbeddedBroker broker;
    private TestTopics kafka;
    private int stepsSent;

    /** A feeder, and the readings that arrive in each step. */
    private record Source(Registration registration, List<List<PhaseReading>> scans) {
        static Source of(String id, Scenario scenario) {
            Feeder feeder = new Feeder(id, scenario.filed(), Settings.DEFAULTS.withWindow(24));
            return new Source(
                    new Registration(feeder, Learning.DEFAULTS.withZone(ZoneId.of("Asia/Tokyo"))),
                    scenario.simulate(id).take(ROUNDS * STEPS_PER_ROUND).stream()
                            .map(SimulatedStep::phaseReadings)
                            .toList());
        }
    }

    /** What one feeder publishes, on its three topics. */
    private record Published(List<Estimate> estimates, List<PhaseEstimate> phases, List<Finding> findings)
            implements FeederEstimator.Listener {
        /** What {@code estimate} computes. */
        static Published directly(Source source) {
            Published published = new Published(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
            FeederEstimator estimator = new FeederEstimator(
                    source.registration().feeder(), source.registration().learning());
            source.scans().forEach(scan -> scan.forEach(reading -> estimator.accept(reading, published)));
            estimator.closeOpenSteps(published);
            return published;
        }

        @Override
        public void onEstimate(Estimate estimate) {
            estimates.add(estimate);
        }

        @Override
        public void onPhases(PhaseEstimate estimate) {
            phases.add(estimate);
        }

        @Override
        public void onFinding(Finding finding) {
            findings.add(finding);
        }
    }

    private record Instance(Process process, int port, Path stateDir) {
        /** Answers only for an instance that has come up. */
        boolean holdsFeeders() {
            try {
                return get(port, "/metrics").body().contains("gridgauge_step_seconds{");
            } catch (UncheckedIOException notListeningYet) {
                return false;
            }
        }
    }

    @AfterEach
    void stopEverything() throws InterruptedException {
        for (Instance instance : instances) {
            instance.process().destroyForcibly().waitFor();
        }
        kafka.close();
        broker.close();
    }

    @Test
    void everyStepAndFindingComesOutOnceAndUnchangedThroughKillsRebalancesAndABrokerRestart() throws Exception {
        Files.createDirectories(log.getParent());
        Files.deleteIfExists(log);
        broker = EmbeddedBroker.start(0, directory.resolve("broker"), QUICK_SESSIONS);
        kafka = new TestTopics(broker.bootstrap());
        sources.forEach(source -> Feeders.register(kafka.settings, source.registration()));

        for (int kill = 0; kill < 3; kill++) {
            Instance doomed = start();
            sendARoundAndAwaitItsStart();
            doomed.process().destroyForcibly().waitFor();
            Utils.delete(doomed.stateDir().toFile());
        }

        Instance first = start();
        sendARoundAndAwaitItsStart();
        Instance second = start();
        kafka.await("the second instance's share", second::holdsFeeders);
        sendARoundAndAwaitItsStart();
        second.process().destroy();
        assertThat(second.process().waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .isTrue();

        sendARoundAndAwaitItsStart();
        broker.close();
        kafka.await(
                "the outage to show", () -> get(first.port(), "/health/ready").statusCode() == 503);
        assertThat(get(first.port(), "/health/live").statusCode()).isEqualTo(200);
        broker = EmbeddedBroker.start(broker.port(), directory.resolve("broker"), QUICK_SESSIONS);
        sendARoundAndAwaitItsStart();

        kafka.awaitEstimates(sources.size() * stepsSent);
        first.process().destroy();
        first.process().waitFor();
        List<PhaseEstimate> phases = all(Subscription.phases(kafka.settings, true, null));
        List<Finding> findings = all(Subscription.findings(kafka.settings, true, null));
        for (Source source : sources) {
            Feeder feeder = source.registration().feeder();
            Published expected = Published.directly(source);
            assertSame(kafka.estimates(feeder), expected.estimates());
            assertSame(
                    phases.stream()
                            .filter(step -> step.feeder().equals(feeder.id()))
                            .toList(),
                    expected.phases());
            assertSame(
                    findings.stream()
                            .filter(found -> found.feeder().equals(feeder.id()))
                            .toList(),
                    expected.findings());
        }
        assertThat(phases).hasSize(stepsSent);
        assertThat(findings).extracting(Finding::feeder).contains("miswired", "late", "unbalanced");
        assertThat(findings).extracting(Finding::state).contains(Finding.State.RAISED, Finding.State.CLEARED);
        assertThat(Files.readString(log)).contains("Feeder miswired: finding raised");
    }

    private static Scenario wrong(String network, String errors, String events) {
        return Scenario.of(NetworkFiles.read(network))
                .withSensors(Sensors.atFixedBuses(0.6).withVoltageNoise(0.002))
                .withErrors(SteadyErrors.parse(errors))
                .withEvents(Event.parse(events));
    }

    private static <T> List<T> all(Subscription<T> subscription) {
        List<T> records = new ArrayList<>();
        try (subscription) {
            subscription.forEachSoFar(records::add);
        }
        return records;
    }

    /** Reports the first difference, and not hundreds of steps. */
    private static <T> void assertSame(List<T> actual, List<T> expected) {
        for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
            assertThat(actual.get(i)).isEqualTo(expected.get(i));
        }
        assertThat(actual.size()).isEqualTo(expected.size());
    }

    /** Returns with the round's first estimate, and more readings just sent, so that work is under way. */
    private void sendARoundAndAwaitItsStart() {
        Instant roundStart =
                sources.get(0).scans().get(stepsSent).get(0).reading().time();
        try (ReadingPublisher publisher = new ReadingPublisher(kafka.settings)) {
            send(publisher, STEPS_PER_ROUND / 2);
            kafka.await(
                    "step " + stepsSent,
                    () -> kafka.seen.stream().anyMatch(step -> !step.time().isBefore(roundStart)));
            send(publisher, STEPS_PER_ROUND / 2);
        }
    }

    private void send(ReadingPublisher publisher, int steps) {
        for (int end = stepsSent + steps; stepsSent < end; stepsSent++) {
            sources.forEach(source -> source.scans().get(stepsSent).forEach(publisher::publish));
        }
        publisher.flush();
    }

    private Instance start() throws IOException {
        Path config = Files.writeString(directory.resolve("run.properties"), """
                session.timeout.ms=4000
                heartbeat.interval.ms=300
                transaction.timeout.ms=5000
                acceptable.recovery.lag=1000000
                gridgauge.idle=2s
                gridgauge.snapshot.steps=16
                """);
        int port = EmbeddedBroker.freePort();
        Path home = Files.createDirectory(directory.resolve("instance" + instances.size()));
        Path stateDir = home.resolve("state");
        Process process = new ProcessBuilder(Programs.java(
                        // A killed JVM leaves RocksDB's native library behind.
                        "-Djava.io.tmpdir=" + home,
                        "-Dorg.slf4j.simpleLogger.log.io.gridgauge=info",
                        "io.gridgauge.cli.internal.Main",
                        "run",
                        "--bootstrap=" + broker.bootstrap(),
                        "--prefix=" + kafka.settings.topics().prefix(),
                        "--config=" + config,
                        "--port=" + port,
                        "--state-dir=" + stateDir))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
        instances.add(new Instance(process, port, stateDir));
        return instances.get(instances.size() - 1);
    }
}

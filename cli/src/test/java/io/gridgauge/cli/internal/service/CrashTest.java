package io.gridgauge.cli.internal.service;

import static io.gridgauge.cli.internal.service.TestTopics.PATIENCE;
import static io.gridgauge.cli.internal.service.TestTopics.direct;
import static io.gridgauge.cli.internal.service.TestTopics.feeder;
import static io.gridgauge.cli.internal.service.TestTopics.get;
import static io.gridgauge.cli.internal.service.TestTopics.scans;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.cli.internal.Programs;
import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code gridgauge run} in processes of its own, while readings keep coming. */
class CrashTest {
    private static final int STEPS_PER_ROUND = 40;
    private static final int ROUNDS = 7;
    private static final Map<String, String> QUICK_SESSIONS = Map.of("group.min.session.timeout.ms", "1000");

    /** Enough of them that each of two instances is all but sure to hold one. */
    private final List<Feeder> feeders = IntStream.range(0, 8)
            .mapToObj(i -> feeder("f" + i, i == 0 ? "case33bw" : "case9"))
            .toList();

    private final List<List<List<Reading>>> readings = feeders.stream()
            .map(feeder -> scans(feeder, ROUNDS * STEPS_PER_ROUND))
            .toList();
    private final List<Instance> instances = new ArrayList<>();

    @TempDir
    Path directory;

    /** What the instances write, the errors of a broker's restart included. It outlasts a failed test. */
    private final Path log = Path.of("target", "crash-test.log");

    private EmbeddedBroker broker;
    private TestTopics kafka;
    private int stepsSent;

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
    void everyStepComesOutOnceAndUnchangedThroughKillsRebalancesAndABrokerRestart() throws Exception {
        Files.createDirectories(log.getParent());
        Files.deleteIfExists(log);
        broker = EmbeddedBroker.start(0, directory.resolve("broker"), QUICK_SESSIONS);
        kafka = new TestTopics(broker.bootstrap());
        Feeders.register(kafka.settings, feeders);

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

        kafka.awaitEstimates(feeders.size() * stepsSent);
        for (int i = 0; i < feeders.size(); i++) {
            assertThat(kafka.estimates(feeders.get(i))).isEqualTo(direct(feeders.get(i), readings.get(i)));
        }
    }

    /** Returns with the round's first estimate, and more readings just sent, so that work is under way. */
    private void sendARoundAndAwaitItsStart() {
        Instant roundStart = readings.get(0).get(stepsSent).get(0).time();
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
            readings.forEach(scans -> scans.get(stepsSent).forEach(publisher::publish));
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

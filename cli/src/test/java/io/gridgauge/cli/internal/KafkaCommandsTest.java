package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.formats.ReadingTable;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.service.EstimatorService;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code register}, {@code replay} and {@code tail} against one running estimator; each test has its own feeder. */
class KafkaCommandsTest {
    private static final int STEPS = 12;

    @TempDir
    static Path directory;

    private static Installation installation;
    private static KafkaSettings settings;
    private static EstimatorService service;

    @BeforeAll
    static void feedOneFeederAndThenStart() throws IOException {
        installation = Installation.in(directory, Map.of());
        settings = installation.settings();
        registerAndReplay("before");
        service = EstimatorService.start(settings);
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    @Test
    void tailPrintsWhatEstimatePrintsForAFeederFedBeforeTheEstimatorStarted() throws Exception {
        assertThatTailEqualsEstimate("before");
    }

    @Test
    void tailPrintsWhatEstimatePrintsForAFeederFedRightAfterItIsRegistered() throws Exception {
        assertThatTailEqualsEstimate("before");
        registerAndReplay("after");

        assertThatTailEqualsEstimate("after");
    }

    @Test
    void tailPrintsWhatEstimatePrintsOfAMultiPhaseFeederAndItsLearning() throws Exception {
        List<String[]> nodes = CommandRun.output("powerflow", "riverside", "--phases")
                .lines()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        StringBuilder rows = new StringBuilder("time,feeder,bus,phase,quantity,value\n");
        for (int step = 0; step < 3; step++) {
            for (int k = step; k < nodes.size(); k += 3) {
                String[] node = nodes.get(k);
                if (node[1].matches("[abc]")) {
                    rows.append("2025-06-02T00:%02d:00Z,phased,%s,%s,vm_pu,%s\n"
                            .formatted(15 * step, node[0], node[1], node[2]));
                }
            }
        }
        Path readings = Files.writeString(directory.resolve("phased.csv"), rows);
        installation.output("register", "riverside", "--feeder", "phased", "--trust-network");
        installation.output("replay", readings, "--wait", "0");
        Installation.take(3, Subscription.phases(settings, true, "phased"));

        for (String table : List.of("phases", "currents", "buses")) {
            assertThat(installation.output(
                            "tail", "--feeder", "phased", "--table", table, "--from-beginning", "--until-idle", "0s"))
                    .contains("00:30:00Z")
                    .isEqualTo(CommandRun.output(
                            "estimate",
                            "--network",
                            "riverside",
                            "--readings",
                            readings,
                            "--trust-network",
                            "--table",
                            table));
        }
    }

    @Test
    void tailPrintsOneJsonObjectPerStepAndStartsAtTheEndByDefault() throws Exception {
        Installation.take(STEPS, Subscription.estimates(settings, true, "before"));

        String json = installation.output(
                "tail", "--feeder", "before", "--from-beginning", "--until-idle", "0s", "--format", "json");

        assertThat(json.lines())
                .hasSize(STEPS)
                .allSatisfy(line -> assertThat(new ObjectMapper().readTree(line).get("buses"))
                        .hasSize(9));
        assertThat(installation.output("tail", "--feeder", "before", "--for", "1s"))
                .hasLineCount(1);
    }

    @Test
    void aRejectedReadingIsUsedWhenFedInAgainAfterItsCauseIsFixed() throws Exception {
        installation.output("register", "case9", "--feeder", "tags");
        Path readings =
                Files.writeString(directory.resolve("tags.csv"), "time,tag,value\n2025-06-02T00:00:00Z,LOAD5,90\n");
        assertThat(installation
                        .run("replay", readings, "--feeder", "tags", "--wait", "3m")
                        .err())
                .contains("rejected 1 readings", "unknown_tag: 1, first: ", "LOAD5");
        Installation.take(1, Subscription.rejections(settings, true, "tags"));
        assertThat(installation.output(
                        "tail", "--rejected", "--feeder", "tags", "--from-beginning", "--until-idle", "0s"))
                .hasLineCount(2)
                .contains("\nunknown_tag,", "LOAD5");

        Path points = Files.writeString(directory.resolve("points.csv"), "tag,bus,quantity,scale\nLOAD5,5,p_mw,-1\n");
        installation.output("register", "case9", "--feeder", "tags", "--points", points);

        assertThat(installation
                        .run("replay", "--rejected", "--reason", "too_old")
                        .err())
                .startsWith("Sent 0 records");
        assertThat(installation
                        .run("replay", "--rejected", "--feeder", "tags", "--wait", "0")
                        .err())
                .startsWith("Sent 1 records");
        assertThat(Installation.take(1, Subscription.estimates(settings, true, "tags"))
                        .get(0)
                        .measurements())
                .singleElement()
                .hasFieldOrPropertyWithValue("value", -90.0);
    }

    @Test
    void aReadingOnStandardInputIsSentWhileThePipeStaysOpen() throws Exception {
        installation.output("register", "case9", "--feeder", "piped");
        Process replay = new ProcessBuilder(Programs.java(
                        Main.class.getName(),
                        "replay",
                        "-",
                        "--wait=0",
                        "--config",
                        installation.config().toString()))
                .start();
        try (Writer pipe = replay.outputWriter()) {
            pipe.write("time,feeder,bus,quantity,value\n2025-06-02T00:00:00Z,piped,5,p_mw,-90\n");
            pipe.flush();

            assertThat(Installation.take(1, Subscription.estimates(settings, true, "piped")))
                    .hasSize(1);
        }
        assertThat(replay.waitFor()).isZero();
    }

    @Test
    void anUnreachableBrokerIsOneClearLine() throws IOException {
        String nobody = "127.0.0.1:" + EmbeddedBroker.freePort();

        CommandRun run = Installation.in(
                        directory, Map.of("bootstrap.servers", nobody, "gridgauge.connect.seconds", "1"))
                .run("tail");

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.err()).hasLineCount(1).contains("no Kafka broker answers at " + nobody);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void badUsageIsExitCodeTwo() {
        assertThat(installation.run("register", "--feeder", "f").exitCode()).isEqualTo(2);
        assertThat(installation.run("replay", "x.csv", "--rejected").exitCode()).isEqualTo(2);
        assertThat(installation.run("replay", directory.resolve("absent.csv")).exitCode())
                .isEqualTo(2);
        assertThat(installation.run("tail", "--bootstrap", "localhost").exitCode())
                .isEqualTo(2);
    }

    private static void registerAndReplay(String feeder) throws IOException {
        String rows = Scenario.of(NetworkFiles.read("case9")).simulate(feeder).take(STEPS).stream()
                .map(step -> ReadingTable.rows(step.readings()))
                .collect(Collectors.joining());
        Path readings = Files.writeString(directory.resolve(feeder + ".csv"), ReadingTable.header() + rows);
        installation.output("register", "case9", "--feeder", feeder, "--window", "8");
        installation.output("replay", readings, "--speed", "max", "--wait", "0");
    }

    private static void assertThatTailEqualsEstimate(String feeder) throws Exception {
        Installation.take(STEPS, Subscription.estimates(settings, true, feeder));

        assertThat(installation.output("tail", "--feeder", feeder, "--from-beginning", "--until-idle", "0s"))
                .hasLineCount(1 + 9 * STEPS)
                .isEqualTo(CommandRun.output(
                        "estimate",
                        "--network",
                        "case9",
                        "--window",
                        "8",
                        "--readings",
                        directory.resolve(feeder + ".csv")));
    }
}

package io.gridgauge.cli.internal;

import static io.gridgauge.cli.internal.Installation.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.KafkaSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One demo in a JVM of its own, watched through its output and a browser, and in the end stopped by a signal. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DemoCommandTest {
    private static final int PORT = EmbeddedBroker.freePort();
    private static final int KAFKA_PORT = EmbeddedBroker.freePort();
    private static final String PAGE = "http://127.0.0.1:" + PORT + "/";
    private static final KafkaSettings KAFKA = KafkaSettings.of("127.0.0.1:" + KAFKA_PORT);

    @TempDir
    static Path folder;

    private static Path temporaryFiles;
    private static Process demo;

    @BeforeAll
    static void startTheDemo() throws Exception {
        temporaryFiles = Files.createDirectory(folder.resolve("tmp"));
        demo = new ProcessBuilder(Programs.java(
                        "-Djava.io.tmpdir=" + temporaryFiles,
                        Main.class.getName(),
                        "demo",
                        "--port=" + PORT,
                        "--kafka-port=" + KAFKA_PORT))
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile())
                .start();
        await("the first estimates", () -> !demo.isAlive() || output().contains("00:30  case33bw"));
        assertThat(demo.isAlive()).as(Files.readString(folder.resolve("err"))).isTrue();
    }

    @AfterAll
    static void endTheDemo() throws InterruptedException {
        demo.destroyForcibly().waitFor();
    }

    @Test
    @Order(1)
    void thePageFollowsTheChosenFeederAndBus() throws Exception {
        try (Browser browser = new Browser(PAGE + "#feeder=case9")) {
            await("case9's diagram", () -> browser.count("#diagram .bus") == 9);
            browser.click("#fleet a[title='case33bw']");
            await("case33bw's diagram", () -> browser.count("#diagram .bus") == 33);
            browser.click("#diagram [data-bus='25']");
            await("bus 25", () -> browser.text("#history-name").equals("Bus 25"));

            awaitChange("the step", () -> browser.text("#time"));
            awaitChange("the profile", () -> browser.attribute("#profile .estimate", "d"));
            awaitChange("the history", () -> browser.attribute("#history .estimate", "d"));
            assertThat(browser.text("#name")).isEqualTo("case33bw");
            assertThat(browser.text("#history-value"))
                    .matches("1\\d\\.\\d\\d kV · [01]\\.\\d{4} ± 0\\.\\d{4} p\\.u\\.");
            assertThat(browser.text("#truth-key")).isEqualTo("truth");
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    @Order(2)
    void aFeederNamedWithHtmlShowsAsTextUntilItIsRetired() throws Exception {
        String name = "<img src=x><b>bold</b>";
        try (Browser browser = new Browser(PAGE + "#feeder=case9")) {
            Feeders.register(KAFKA, List.of(new Feeder(name, NetworkFiles.read("case14"), Settings.DEFAULTS)));
            browser.click("#fleet a[title='" + name + "']");
            await("its name", () -> browser.text("#name").equals(name));

            assertThat(browser.text("#fleet")).contains(name);
            assertThat(browser.text("#condition")).isEqualTo("Waiting");

            Feeders.retire(KAFKA, name);
            await("its end", () -> browser.text("#empty-text").contains(name));
            assertThat(browser.count("#fleet img, #content img")).isZero();
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    @Order(3)
    void aPortThatWasAskedForAndIsTakenIsRefusedBeforeAnythingStarts() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            CommandRun run = CommandRun.of("demo", "--port", taken.getLocalPort());

            assertThat(run.exitCode()).isEqualTo(2);
            assertThat(run.err()).startsWith("gridgauge demo: --port: cannot listen on port " + taken.getLocalPort());
        }
    }

    @Test
    @Order(4)
    void theWrongFileIsFoundOut() throws Exception {
        await("the findings", () -> output().contains("case33bw   finding raised"));
        assertThat(output()).doesNotContainPattern("(case9|riverside) +finding");
    }

    @Test
    @Order(5)
    void aSignalEndsItWithEachFeedersErrorAndLeavesNothingBehind() throws Exception {
        demo.destroy();

        assertThat(demo.waitFor(2, TimeUnit.MINUTES)).isTrue();
        List<String[]> means = output().lines()
                .filter(line -> line.matches("(case|riverside).*"))
                .map(line -> line.split("[ %]+"))
                .toList();
        assertThat(means).extracting(columns -> columns[0]).containsExactly("case33bw", "case9", "riverside");
        // A reading with 1% of Gaussian noise is off by 0.8% on average.
        assertThat(means)
                .allSatisfy(
                        columns -> assertThat(Double.parseDouble(columns[1])).isStrictlyBetween(0.0, 0.8));
        assertThat(Files.readString(folder.resolve("err"))).doesNotContain("Exception", "ERROR");
        assertThat(temporaryFiles).isEmptyDirectory();
    }

    private static void awaitChange(String what, Callable<String> value) throws Exception {
        String before = value.call();
        await(what + " to change", () -> !value.call().equals(before));
    }

    private static String output() throws IOException {
        return Files.readString(folder.resolve("out"));
    }
}

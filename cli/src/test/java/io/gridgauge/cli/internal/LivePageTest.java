package io.gridgauge.cli.internal;

import static io.gridgauge.cli.internal.Installation.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Finding;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.service.EstimatorService;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an operator sees of feeders in trouble: a real broker, the service, and Chromium in India's time zone. */
class LivePageTest {
    private static final String NETWORK = """
            gridgauge-feeder 1
            network street
            bus bar kv=0.4
            bus head kv=0.4
            bus middle kv=0.4
            bus end kv=0.4
            source bar
            switch breaker bar head
            line L1 head middle r_ohm=0.05 x_ohm=0.02
            line L2 middle end r_ohm=0.05 x_ohm=0.02
            load middle p_kw=20
            load end p_kw=10
            """;
    private static final String POINTS = """
            tag,bus,branch,quantity,sigma
            BAR.V,bar,,vm_pu,0.001
            END.V,end,,vm_pu,0.001
            CB,,breaker,closed,
            """;
    private static final String HEALTHY = """
            2025-06-16T00:00:00Z,BAR.V,1
            2025-06-16T00:00:00Z,END.V,0.9875
            """;

    @TempDir
    static Path folder;

    private static Installation installation;
    private static EstimatorService service;
    private static Browser browser;

    @BeforeAll
    static void start() throws Exception {
        installation = Installation.in(folder, Map.of());
        service = EstimatorService.start(installation.settings());
        browser = new Browser(address(""));
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
        service.close();
    }

    @AfterEach
    void noScriptFailed() {
        // The API answers 503 for as long as a slow machine takes to read the topics.
        assertThat(browser.errors()).allMatch(error -> error.contains("503"));
    }

    @Test
    void anOpenBreakerIsAnOutageAtTheTopOfTheListInTheLogAndInTheMetrics() throws Exception {
        register("off", POINTS);
        replay("off", HEALTHY + "2025-06-16T00:15:00Z,BAR.V,1\n2025-06-16T00:15:00Z,CB,0\n");
        open("off", "Outage");

        assertThat(browser.attribute("#fleet a", "title")).isEqualTo("off");
        assertThat(browser.text("#alerts a"))
                .contains("No supply at 3 buses, with 30.0 kW of connected load, beyond Switch breaker at bar");
        assertThat(browser.text("#events")).contains("2025-06-16 05:45", "Opened", "breaker, between bar and head");
        assertThat(get("metrics")).contains("gridgauge_outage_buses{feeder=\"off\"} 3.0");

        browser.click("#alerts a");
        await("the breaker's history", () -> browser.text("#history-name").equals("Switch breaker"));
    }

    @Test
    void aFeederThatLosesItsPointMapIsRejectingAndNamesItsTags() throws Exception {
        register("unmapped", POINTS);
        replay("unmapped", HEALTHY);
        open("unmapped", "Old data");
        assertThat(browser.text("#figures")).contains("1.000", "p.u. · 400.0 V");

        register("unmapped", POINTS.replace(".V", ".VOLTS"));
        replay("unmapped", HEALTHY.replace("00:00:00Z", "00:15:00Z"));
        await("both rejections", () -> browser.text("#alerts a").contains("2 rejections"));

        assertThat(browser.text("#condition")).isEqualTo("Rejecting");
        assertThat(browser.text("#attention")).contains("Unknown tag", "tag BAR.V, tag END.V");
    }

    @Test
    void aFindingIsMarkedOnItsBranchAsTextUntilItIsCleared() throws Exception {
        register("miswired", POINTS);
        replay("miswired", HEALTHY);
        publish(Finding.State.RAISED);
        open("miswired", "Finding");

        assertThat(browser.text("#alerts a")).contains("<b>twice</b> the file's");
        assertThat(browser.text("#attention")).contains("Line L2", "Line impedance");
        assertThat(browser.count("#diagram .finding")).isEqualTo(1);

        publish(Finding.State.CLEARED);
        await("the mark to go", () -> browser.count("#diagram .finding") == 0);
        assertThat(browser.text("#events")).contains("Finding raised", "Finding cleared");
    }

    private static void register(String feeder, String points) throws Exception {
        installation.output("register", file(NETWORK, ".feeder"), "--feeder", feeder, "--points", file(points));
    }

    private static void replay(String feeder, String rows) throws Exception {
        installation.run("replay", file("time,tag,value\n" + rows), "--feeder", feeder);
    }

    /** The page knows findings from their topic alone. */
    private static void publish(Finding.State state) throws Exception {
        KafkaSettings kafka = installation.settings();
        Instant time = Instant.parse("2025-06-16T00:00:00Z");
        Finding finding = new Finding(
                "miswired", time, state, Finding.Kind.IMPEDANCE, "L2", "", 1, 2, 0.1, "<b>twice</b> the file's");
        try (var producer = new KafkaProducer<>(kafka.kafka(), new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.send(new ProducerRecord<>(
                            kafka.topics().findings(),
                            "miswired".getBytes(UTF_8),
                            kafka.wire().encodeFinding(finding)))
                    .get();
        }
    }

    private static void open(String feeder, String condition) throws Exception {
        browser.open(address("#feeder=" + feeder));
        await(
                feeder + " to be " + condition,
                () -> browser.text("main > header").matches("(?s)" + feeder + "\\s+" + condition + ".*published.*"));
    }

    private static String get(String route) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(address(route))).build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
    }

    private static String address(String route) {
        return "http://127.0.0.1:" + service.port() + "/" + route;
    }

    private static Path file(String text) throws Exception {
        return file(text, ".csv");
    }

    private static Path file(String text, String extension) throws Exception {
        return Files.writeString(Files.createTempFile(folder, "input", extension), text);
    }
}

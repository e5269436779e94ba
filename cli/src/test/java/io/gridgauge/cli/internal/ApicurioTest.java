package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Measurement;
import io.gridgauge.schemas.ReadingBatch;
import io.gridgauge.schemas.ReadingRecord;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.service.EstimatorService;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The service with a real schema registry, which {@code mvn -Pregistry} fetches. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ApicurioTest {
    private static final Path JAR = Path.of("target/apicurio/apicurio-registry-app-2.3.1.Final-runner.jar");
    private static final Path SCHEMAS = Path.of("../schemas/src/main/avro");
    private static final Instant TIME = Instant.parse("2025-06-02T00:00:00Z");
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    @TempDir
    static Path directory;

    private static Process registry;
    private static String url;

    @BeforeAll
    static void start() throws Exception {
        assumeTrue(Files.exists(JAR), "Apicurio has not been fetched");
        int port = EmbeddedBroker.freePort();
        url = "http://127.0.0.1:" + port + "/apis/ccompat/v6";
        Path log = directory.resolve("apicurio.log");
        registry = new ProcessBuilder(
                        Programs.jdkTool("java"),
                        "-XX:TieredStopAtLevel=1",
                        "-Xmx512m",
                        "-Dquarkus.http.host=127.0.0.1",
                        "-Dquarkus.http.port=" + port,
                        "-jar",
                        JAR.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Installation.await("Apicurio", () -> {
            assertThat(registry.isAlive()).as(Files.readString(log)).isTrue();
            return Files.readString(log).contains("Listening on");
        });
    }

    @AfterAll
    static void stop() throws InterruptedException {
        if (registry != null) {
            registry.destroyForcibly().waitFor();
        }
    }

    @Test
    @SuppressWarnings("try") // The service only has to be running.
    void connectsSchemaAndTheShippedBatchAreReadAndTheManualsPythonReadsTheResult() throws Exception {
        int connect = register("connect-value", Map.of("schema", ConnectRecords.SCHEMA));
        register("reading", Map.of("schema", Files.readString(SCHEMAS.resolve("ReadingRecord.avsc"))));
        int batch = register(
                "batch",
                Map.of(
                        "schema", Files.readString(SCHEMAS.resolve("ReadingBatch.avsc")),
                        "references",
                                List.of(Map.of(
                                        "name",
                                        "io.gridgauge.schemas.ReadingRecord",
                                        "subject",
                                        "reading",
                                        "version",
                                        1))));
        Installation installation = Installation.in(directory, Map.of("schema.registry.url", url));
        KafkaSettings settings = installation.settings();
        installation.output("register", "case9", "--feeder", "f1");
        Schema batchSchema = ReadingBatch.getClassSchema();
        try (ReadingPublisher publisher = new ReadingPublisher(settings)) {
            publisher.publishRaw("f1", ConnectRecords.reading(connect, TIME, 5, -90.0, 192));
            publisher.publishRaw(
                    "f1",
                    ConnectRecords.framed(
                            batch,
                            batchSchema,
                            new ReadingBatch(List.of(
                                    new ReadingRecord(TIME, "f1", "7", null, "p_mw", null, -100.0, null, null)))));
            publisher.publishRaw("f1", new byte[] {0, 0, 1, 0, 0, 0});
        }

        try (EstimatorService service = EstimatorService.start(settings)) {
            Estimate estimate =
                    Installation.take(1, Subscription.estimates(settings, true)).get(0);

            assertThat(estimate.measurements()).extracting(Measurement::value).containsExactlyInAnyOrder(-90.0, -100.0);
            assertThat(Installation.take(1, Subscription.rejections(settings, true)))
                    .singleElement()
                    .hasFieldOrPropertyWithValue("detail", "the schema registry has no schema with id 65536");
        }
        assertThat(OtherClientsTest.firstLineOfThePythonExample(settings)).startsWith("2025-06-02 00:00:00+00:00 f1 ");
    }

    private static int register(String subject, Map<String, Object> body) throws IOException, InterruptedException {
        HttpResponse<String> response = HTTP.send(
                HttpRequest.newBuilder(URI.create(url + "/subjects/" + subject + "/versions"))
                        .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                        .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(body)))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return JSON.readTree(response.body()).get("id").asInt();
    }
}

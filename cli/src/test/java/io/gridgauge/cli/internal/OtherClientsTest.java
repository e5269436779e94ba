package io.gridgauge.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.schemas.PhaseReadingBatch;
import io.gridgauge.schemas.PhaseReadingRecord;
import io.gridgauge.schemas.ReadingBatch;
import io.gridgauge.schemas.ReadingRecord;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.service.EstimatorService;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.Topics;
import io.gridgauge.stream.internal.wire.Wire;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Clients that share no code with ours, and the examples that the manual gives for them. */
@SuppressWarnings("try") // A service only has to be running.
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OtherClientsTest {
    @TempDir
    Path directory;

    @Test
    void kcatProducesAndReadsJsonAndTheManualsPythonSubscriberReadsAvro() throws Exception {
        String kcat = Programs.require("kcat");
        Installation installation = Installation.in(directory, Map.of("gridgauge.json", "true"));
        KafkaSettings settings = installation.settings();
        installation.output("register", "case9", "--feeder", "f1");
        // Keys that librdkafka's partitioner spreads over the partitions, the feeder's own among them.
        String reading =
                "%s|{\"time\":\"2025-06-02T00:00:00Z\",\"feeder\":\"f1\",\"bus\":%d,\"quantity\":\"p_mw\",\"value\":%d}\n";
        Programs.output(
                reading.formatted("f1", 5, -90)
                        + reading.formatted("rtu-a", 7, -100)
                        + reading.formatted("rtu-b", 9, -125),
                List.of(
                        kcat,
                        "-P",
                        "-b",
                        settings.bootstrap(),
                        "-t",
                        settings.topics().readings(),
                        "-K",
                        "|"));

        Estimate estimate;
        String json;
        try (EstimatorService service = EstimatorService.start(settings)) {
            estimate =
                    Installation.take(1, Subscription.estimates(settings, true)).get(0);
            json = Programs.output(
                    "",
                    List.of(
                            kcat,
                            "-C",
                            "-b",
                            settings.bootstrap(),
                            "-t",
                            settings.topics().estimatesJson(),
                            "-c",
                            "1"));
        }

        assertThat(estimate.measurements()).hasSize(3);
        assertThat(new ObjectMapper().readTree(json).at("/buses/4/p_mw").asDouble())
                .isEqualTo(estimate.bus("5").pMw());
        BusEstimate lowest = estimate.buses().stream()
                .min(Comparator.comparing(BusEstimate::vmPu))
                .orElseThrow();
        assertThat(firstLineOfThePythonExample(settings))
                .isEqualTo(
                        String.format(Locale.ROOT, "2025-06-02 00:00:00+00:00 f1 %s %.4f", lowest.id(), lowest.vmPu()));
    }

    @Test
    void confluentsPythonClientExchangesRecordsThroughARegistryAndItsOutage() throws Exception {
        String python = Programs.python("confluent_kafka.avro");
        try (StandInRegistry registry = StandInRegistry.plain()) {
            Installation installation = Installation.in(directory, registry.properties());
            KafkaSettings settings = installation.settings();
            installation.output("register", "case9", "--feeder", "f1");
            Process exchange = new ProcessBuilder(
                            python,
                            "-W",
                            "ignore",
                            "src/test/resources/python/registry_exchange.py",
                            settings.bootstrap(),
                            registry.url().replace("//", "//" + StandInRegistry.USER_INFO + "@"),
                            settings.topics().prefix())
                    .redirectErrorStream(true)
                    .start();
            try (BufferedReader printed = exchange.inputReader()) {
                Installation.await("Python's schema", () -> registry.subjects().size() == 2 || !exchange.isAlive());
                registry.failWith(503);
                int before = registry.requests();
                try (EstimatorService service = EstimatorService.start(settings)) {
                    Installation.await("a retry", () -> registry.requests() >= before + 2);
                    registry.failWith(0);

                    assertThat(printed.lines()).contains("2025-06-02T00:00:00+00:00 f1 9 -80.0");
                }
            } finally {
                exchange.destroyForcibly();
            }
            assertThat(installation.output("tail", "--rejected", "--from-beginning", "--until-idle", "0s"))
                    .hasLineCount(1);
        }
    }

    @Test
    void theManualsJsonBatchIsValid() throws IOException {
        assertThat(Wire.singleObject(Topics.DEFAULT)
                        .decodeReadings(example("live-feeds.md", "json").getBytes(UTF_8)))
                .hasSize(4)
                .hasOnlyElementsOfType(Incoming.Valid.class);
    }

    @Test
    void theManualGivesTheHeadersOfTodaysReadings() {
        for (Schema schema : List.of(
                ReadingRecord.getClassSchema(),
                ReadingBatch.getClassSchema(),
                PhaseReadingRecord.getClassSchema(),
                PhaseReadingBatch.getClassSchema())) {
            ByteBuffer fingerprint = ByteBuffer.allocate(8)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putLong(SchemaNormalization.parsingFingerprint64(schema));
            assertThat(Path.of("../docs/topics.md"))
                    .content(UTF_8)
                    .contains("C3 01 "
                            + HexFormat.ofDelimiter(" ").withUpperCase().formatHex(fingerprint.array()));
        }
    }

    private static String example(String page, String language) throws IOException {
        String text = Files.readString(Path.of("../docs", page));
        int start = text.indexOf('\n', text.indexOf("```" + language));
        return text.substring(start, text.indexOf("```", start));
    }

    /** Runs it from the project's root, as the manual says to. Lines with a leading % are librdkafka's log. */
    static String firstLineOfThePythonExample(KafkaSettings settings) throws IOException, InterruptedException {
        String python = Programs.python("avro, confluent_kafka");
        Process process = new ProcessBuilder(
                        python,
                        "-c",
                        example("topics.md", "python"),
                        settings.bootstrap(),
                        settings.topics().estimates())
                .directory(new File(".."))
                .redirectErrorStream(true)
                .start();
        try {
            return process.inputReader()
                    .lines()
                    .filter(line -> !line.startsWith("%"))
                    .findFirst()
                    .orElse("");
        } finally {
            process.destroyForcibly();
        }
    }
}

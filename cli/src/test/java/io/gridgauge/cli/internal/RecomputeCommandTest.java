package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.readings.Point;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import io.gridgauge.stream.internal.wire.RejectedInput;
import io.gridgauge.stream.internal.wire.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Needs no service: the readings lie on their topic, with the last hours sent first. */
class RecomputeCommandTest {
    private static final Instant START = Instant.parse("2025-06-02T00:00:00Z");

    @TempDir
    Path directory;

    private Installation installation;
    private String expected;

    @BeforeEach
    void sendOutOfOrderAndThenFixTheSign() throws IOException {
        installation = Installation.in(directory, Map.of("gridgauge.partitions", "1"));
        Path wrong = Files.writeString(directory.resolve("wrong.csv"), "tag,bus,quantity\nP5,5,p_mw\n");
        Path right = Files.writeString(directory.resolve("right.csv"), "tag,bus,quantity,sign\nP5,5,p_mw,-1\n");
        installation.output("register", "case9", "--feeder", "f1", "--points", wrong);
        assertThat(installation.run("replay", readings(4, 8)).err()).contains("No service is running");
        installation.output("replay", readings(0, 4), "--wait", "0");
        installation.output("register", "case9", "--feeder", "f1", "--points", right);
        expected = CommandRun.output("estimate", "--network", "case9", "--points", right, "--readings", readings(0, 8));
    }

    @Test
    void aPeriodIsWhatEstimateGivesForItAndIsPublishedAsRevised() {
        String period = expected.lines()
                .filter(line -> line.matches("time,.*|.{11}(00:30|00:45|01:00).*"))
                .collect(Collectors.joining("\n", "", "\n"));

        assertThat(installation.output(
                        "recompute",
                        "--feeder",
                        "f1",
                        "--from",
                        "2025-06-02T00:40Z",
                        "--to",
                        "2025-06-02T01:15Z",
                        "--publish"))
                .hasLineCount(1 + 3 * 9)
                .isEqualTo(period);
        assertThat(installation.output("tail", "--revised", "--from-beginning", "--until-idle", "0s"))
                .isEqualTo(period);
        assertThat(installation.output("tail", "--from-beginning", "--until-idle", "0s"))
                .hasLineCount(1);
        assertThat(installation
                        .run("recompute", "--feeder", "f1", "--from", "2026-01-01")
                        .err())
                .contains("retains no usable reading");
    }

    @Test
    void aReadingThatTheServiceFoundDatedAheadStaysOut() {
        Reading ahead = Reading.of(START.plusSeconds(60), "f1", new Point.Tag("P5"), 50);
        try (ReadingPublisher publisher = new ReadingPublisher(installation.settings())) {
            publisher.publish(ahead);
            publisher.reject(new RejectedInput(
                    "too_far_ahead",
                    "",
                    "f1",
                    installation.settings().topics().readings(),
                    0,
                    8,
                    Wire.original(ahead)));
        }

        CommandRun run = installation.run("recompute", "--feeder", "f1", "--from", "2025-06-02");

        assertThat(run.out()).isEqualTo(expected);
        assertThat(run.err()).contains("dated ahead: 1");
    }

    private Path readings(int from, int to) throws IOException {
        return Files.writeString(
                Files.createTempFile(directory, "readings", ".csv"),
                IntStream.range(from, to)
                        .mapToObj(step -> START.plusSeconds(900L * step) + ",f1,P5," + (90 + step) + "\n")
                        .collect(Collectors.joining("", "time,feeder,tag,value\n", "")));
    }
}

package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.cli.internal.broker.SharedBroker;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.formats.EstimateTable;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.formats.ReadingTable;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.service.EstimatorService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
    @TempDir
    private Path folder;

    @Test
    void estimateRecoversTheRecordedTruthFromExactReadings() throws IOException {
        CommandRun.output(
                "simulate", "--network=radial:12", "--fad=1", "--noise=0", "--steps=3", "--feeders=2", "--out", folder);

        List<String> estimates = CommandRun.output(
                        "estimate",
                        "--method=wls",
                        "--feeder=f2",
                        "--network",
                        folder.resolve("network.feeder"),
                        "--readings",
                        folder.resolve("readings.csv"))
                .lines()
                .skip(1)
                .toList();

        List<String> truth =
                lines("truth.csv").stream().filter(row -> row.contains(",f2,")).toList();
        assertThat(estimates).hasSize(3 * 12).hasSameSizeAs(truth);
        for (int row = 0; row < truth.size(); row++) {
            String[] expected = truth.get(row).split(",", -1);
            String[] estimated = estimates.get(row).split(",", -1);
            assertThat(estimated).startsWith(Arrays.copyOf(expected, 3));
            for (int column = 3; column < expected.length; column++) {
                assertThat(Double.parseDouble(estimated[column]))
                        .isCloseTo(Double.parseDouble(expected[column]), within(1e-6));
            }
        }
    }

    @Test
    void aWrongFileIsWrittenBesideTheTrueOneAndAListOfItsErrors() throws IOException {
        CommandRun.output("simulate", "--errors=missing_load", "--events=fuse@2", "--steps=1", "--out", folder);
        List<String> errors = Files.readAllLines(folder.resolve("errors.csv"));

        assertThat(NetworkFiles.read(folder.resolve("true.feeder").toString()).appliances())
                .hasSize(33);
        assertThat(NetworkFiles.read(folder.resolve("network.feeder").toString())
                        .appliances())
                .hasSize(32);
        assertThat(errors).hasSize(3);
        assertThat(errors.get(1)).startsWith("2025-06-02T00:00:00Z,f1,missing_load,");
        assertThat(errors.get(2)).startsWith("2025-06-02T00:30:00Z,f1,outage,");

        CommandRun.output("simulate", "--steps=1", "--out", folder);
        assertThat(Files.readAllLines(folder.resolve("errors.csv"))).hasSize(1);
    }

    @Test
    void aUsersOwnTrueFeederIsNotOverwritten() throws IOException {
        Files.writeString(folder.resolve("true.feeder"), "mine");

        assertThat(CommandRun.of("simulate", "--errors=wiring", "--out", folder).err())
                .contains("would be overwritten");
        assertThat(folder.resolve("true.feeder")).hasContent("mine");
    }

    @Test
    void aMultiPhaseFeedersReadingsAndTruthAreByPhase() throws IOException {
        CommandRun.output("simulate", "--network=unbalanced:4", "--fad=1", "--steps=1", "--out", folder);
        List<PhaseReading> readings = new ArrayList<>();
        ReadingTable.readPhases(folder.resolve("readings.csv"), readings::add);

        assertThat(readings).extracting(PhaseReading::phase).containsOnly(Phase.A, Phase.B, Phase.C);
        assertThat(Files.readAllLines(folder.resolve("truth.csv")))
                .hasSize(1 + 4 * 3)
                .startsWith("time,feeder,bus,phase,vm_pu,va_deg,p_mw,q_mvar");
    }

    @Test
    void theFaultsFileListsEveryFaultyReading() throws IOException {
        CommandRun.output("simulate", "--faults=spikes=1", "--steps=2", "--start=2024-02-29", "--out", folder);

        assertThat(lines("faults.csv"))
                .hasSameSizeAs(lines("readings.csv"))
                .allMatch(row -> row.startsWith("2024-02-29T00:") && row.contains(",spikes,"));
    }

    @Test
    void anEarlierRecordingIsReplaced() throws IOException {
        CommandRun.output("simulate", "--steps=2", "--out", folder);
        CommandRun.output("simulate", "--steps=1", "--network=case9", "--out", folder);

        assertThat(lines("truth.csv")).hasSize(9);
        assertThat(folder.resolve("network.feeder")).content().contains("case9");
    }

    @Test
    void somebodysOwnReadingsAreNotOverwritten() throws IOException {
        Path own = Files.writeString(folder.resolve("readings.csv"), "a year of work");

        CommandRun run = CommandRun.of("simulate", "--out", folder);

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("readings.csv", "choose another folder");
        assertThat(own).hasContent("a year of work");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--fad=30                      | 0.3 means 30%",
                "--loads=house                 | sine, homes, mixed or a file",
                "--network=radial:many         | radial:500",
                "--feeders=0                   | 1 or more",
                "--start=tomorrow              | --start reads",
                "--speed=fast                  | not a speed",
                "--network=case14 --currents=1 | nominal voltages"
            })
    void badFlagsAreRefusedBeforeAnythingIsWritten(String flags, String cause) {
        CommandRun run =
                CommandRun.of(Stream.concat(Stream.of("simulate", "--out", folder), Stream.of(flags.split(" ")))
                        .toArray());

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains(cause);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void onKafkaItRegistersItsFeedersAndTheServiceGivesTheEstimatesOfTheRecording() throws Exception {
        String prefix = SharedBroker.uniquePrefix();
        String flags = "simulate --network=case9 --feeder=north --steps=6 --start=2025-06-02 ";
        String kafka = " --bootstrap=" + SharedBroker.bootstrap() + " --prefix=" + prefix;
        CommandRun.output((Object[]) (flags + "--speed=90000" + kafka).split(" "));
        CommandRun.output(Stream.concat(Stream.of((flags + "--out").split(" ")), Stream.of(folder))
                .toArray());
        String expected =
                CommandRun.output("estimate", "--network=case9", "--readings", folder.resolve("readings.csv"));

        KafkaSettings settings = KafkaSettings.of(SharedBroker.bootstrap())
                .with("gridgauge.topic.prefix", prefix)
                .with("gridgauge.port", "0")
                .with("gridgauge.idle", "1s");
        List<Estimate> estimates = new ArrayList<>();
        try (EstimatorService service = EstimatorService.start(settings);
                var subscription = Subscription.estimates(settings, true)) {
            service.awaitReady(Duration.ofMinutes(2));
            for (int second = 0; second < 120 && estimates.size() < 6; second++) {
                estimates.addAll(subscription.poll(Duration.ofSeconds(1)));
            }
        }

        assertThat(estimates).hasSize(6);
        assertThat(estimates.stream()
                        .map(EstimateTable.BUSES::rows)
                        .collect(Collectors.joining("", EstimateTable.BUSES.header(), "")))
                .isEqualTo(expected);
    }

    private List<String> lines(String file) throws IOException {
        return Files.readAllLines(folder.resolve(file)).stream().skip(1).toList();
    }
}

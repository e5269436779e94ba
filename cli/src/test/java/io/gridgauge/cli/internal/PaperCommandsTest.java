package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.formats.ReadingTable;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PaperCommandsTest {
    @TempDir
    Path folder;

    @Test
    void quickExperimentsWriteEveryTableAndChartAndShowProgress() throws IOException {
        CommandRun run = CommandRun.of("experiments", "--quick", "--network", "case9", "--out", folder);

        assertThat(run.exitCode()).isZero();
        assertThat(run.out())
                .isEqualTo(Files.readString(folder.resolve("solve-times.csv")))
                .contains("case9,calibrated,");
        assertThat(run.err()).contains("[1/6] case9", "[6/6] case9");
        assertThat(Files.readAllLines(folder.resolve("errors.csv"))).hasSize(1 + 3 * 9);
        assertThat(folder.toFile().list((unused, name) -> name.endsWith(".svg")))
                .hasSize(7);
    }

    @Test
    void tuneScoresTheWholeGridAndNamesItsBestRadius() throws IOException {
        CommandRun run = tune(history("f1"));

        List<double[]> rows =
                run.out().lines().skip(1).map(PaperCommandsTest::numbers).toList();
        double[] best =
                rows.stream().min(Comparator.comparingDouble(row -> row[2])).orElseThrow();
        assertThat(run.out()).startsWith("factor,lambda,held_out_rmse_pu\n1,");
        assertThat(rows).hasSize(11).last().matches(row -> row[0] == 2);
        assertThat(run.err())
                .contains(String.format(Locale.ROOT, "best on 2 window(s): --method dynamic --lambda %.4g", best[1]));
    }

    @Test
    void tuneRefusesSeveralFeedersUnlessOneIsPicked() throws IOException {
        Path history = history("f1", "f2");

        CommandRun refused = tune(history);
        assertThat(refused.exitCode()).isEqualTo(2);
        assertThat(refused.err()).contains("[f1, f2]", "--feeder");
        assertThat(CommandRun.of("tune", "--network=case9", "--readings", history, "--oracle-calls=2", "--feeder=f2")
                        .exitCode())
                .isZero();
    }

    @Test
    void tuneSaysWhyAHistoryIsOfNoUse() throws IOException {
        Path history = Files.writeString(
                folder.resolve("other.csv"), "time,feeder,bus,quantity,value\n2025-06-02T00:00:00Z,f1,77,vm_pu,1\n");

        CommandRun run = tune(history);
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("77", "too few readings");
    }

    private static CommandRun tune(Path history) {
        return CommandRun.of(
                "tune", "--network=case9", "--readings", history, "--window=12", "--windows=2", "--oracle-calls=40");
    }

    private Path history(String... feeders) throws IOException {
        StringBuilder csv = new StringBuilder(ReadingTable.header());
        Scenario scenario =
                Scenario.of(NetworkFiles.read("case9")).withLoads(Loads.SINE).withSensors(Sensors.atRandom(0.9));
        for (String feeder : feeders) {
            scenario.simulate(feeder).take(40).forEach(step -> csv.append(ReadingTable.rows(step.readings())));
        }
        return Files.writeString(folder.resolve("history.csv"), csv);
    }

    private static double[] numbers(String line) {
        return Pattern.compile(",")
                .splitAsStream(line)
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}

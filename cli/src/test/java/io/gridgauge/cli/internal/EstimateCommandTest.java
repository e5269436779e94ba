package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimateCommandTest {
    /** 9 MW through 0.1 p.u. of resistance on 10 MVA: the far end is at 0.9 p.u., and the source gives 10 MW. */
    private static final String NETWORK = """
            gridgauge-feeder 1
            network pair base_mva=10
            bus a kv=10
            bus b kv=10 min_pu=0.95
            line l a b r_pu=0.1 x_pu=0
            source a
            load b p_mw=9
            """;

    private static final String HEADER = "time,feeder,bus,quantity,value\n";

    @TempDir
    private Path folder;

    @Test
    void printsARowForEachStepAndBusInTimeOrder() throws IOException {
        CommandRun run = estimate(HEADER + step("00:20", "f1") + step("00:00", "f1"));
        assertThat(run.err()).isEmpty();
        assertThat(run.out())
                .startsWith(
                        "time,feeder,bus,vm_pu,va_deg,p_mw,q_mvar,vm_sigma_pu,va_sigma_deg,p_sigma_mw,q_sigma_mvar,basis\n");
        assertThat(columns(run.out(), 0, 1, 2, 11))
                .containsExactly(
                        "2025-06-02T00:00:00Z f1 a measured", "2025-06-02T00:00:00Z f1 b measured",
                        "2025-06-02T00:15:00Z f1 a measured", "2025-06-02T00:15:00Z f1 b measured");
        assertThat(Math.round(1e6 * Double.parseDouble(columns(run.out(), 3).get(1))))
                .isEqualTo(900_000);
    }

    @Test
    void aWideExportInLocalTimeGivesWhatACleanFileGives() throws IOException {
        Path points = Files.writeString(
                folder.resolve("points.csv"), "tag,bus,quantity,sign\nU,a,vm_kv\nP,b,p_kw,-1\nQ,b,q_kvar,-1\n");
        CommandRun wide = estimate(
                "Time;U;P;Q\n02.06.2025 02:00;10,0;9.000;0\n",
                "--points",
                points,
                "--zone",
                "Europe/Berlin",
                "--feeder",
                "f1");
        assertThat(wide).isEqualTo(estimate(HEADER + step("00:00", "f1")));
    }

    @Test
    void eachFeederInAFileIsEstimatedAloneAndOneCanBePicked() throws IOException {
        String readings = HEADER + step("00:00", "f2") + step("00:00", "f1");
        assertThat(columns(estimate(readings).out(), 1)).containsExactly("f1", "f1", "f2", "f2");
        assertThat(estimate(readings, "--feeder", "f2")).isEqualTo(estimate(HEADER + step("00:00", "f2")));
    }

    @Test
    void aBatchPrintsEverySliceOfEveryWindowAcrossASilence() throws IOException {
        StringBuilder readings = new StringBuilder(HEADER);
        Stream.of("00:00", "00:15", "00:30", "09:00", "09:15", "09:30")
                .forEach(time -> readings.append(step(time, "f1")));
        CommandRun batch = estimate(readings.toString(), "--batch", "--window", 2);
        assertThat(columns(batch.out(), 0, 2))
                .hasSize(12)
                .isEqualTo(columns(estimate(readings.toString(), "--window", 2).out(), 0, 2));
    }

    @Test
    void theOtherTablesAndTheRejectedReadingsCanBeHad() throws IOException {
        CommandRun run = estimate(
                HEADER + step("00:00", "f1") + "2025-06-02T00:00Z,f1,z,p_mw,1\n",
                "--table",
                "violations",
                "--out",
                folder);
        assertThat(columns(run.out(), 2, 3, 5)).containsExactly("undervoltage b 0.95");
        assertThat(run.err()).contains("used: 3, duplicate: 0, rejected: 1", "the network has no bus 'z'");
        assertThat(folder.resolve("violations.csv")).hasContent(run.out());
        assertThat(columns(Files.readString(folder.resolve("branches.csv")), 2, 3, 4, 5))
                .containsExactly("l a b 1");
        assertThat(columns(Files.readString(folder.resolve("steps.csv")), 2)).containsExactly("converged");
        assertThat(columns(Files.readString(folder.resolve("rejected.csv")), 2, 9))
                .containsExactly("z unknown_bus");
    }

    @Test
    void theFolderHasTheFindingsAndANetworkThatOpensAgain() throws IOException {
        Path out = folder.resolve("out");
        CommandRun run = estimate(HEADER + step("00:00", "f1"), "--trust-network", "--table", "findings", "--out", out);

        assertThat(run.out()).isEqualTo("time,feeder,state,kind,element,phase,filed,estimated,sigma,detail\n");
        assertThat(out.resolve("findings.csv")).hasContent(run.out());
        assertThat(CommandRun.output("powerflow", out.resolve("corrected.feeder")))
                .isEqualTo(CommandRun.output("powerflow", folder.resolve("pair.feeder")));
        assertThat(CommandRun.of(
                                "estimate",
                                "--network",
                                out.resolve("corrected.feeder"),
                                "--readings",
                                "x",
                                "--out",
                                out)
                        .err())
                .contains("would overwrite");
    }

    @Test
    void theInputIsNeverOverwritten() throws IOException {
        Path again = Files.writeString(folder.resolve("rejected.csv"), HEADER);
        assertThat(CommandRun.of("estimate", "--network", "case9", "--readings", again, "--out", folder)
                        .exitCode())
                .isEqualTo(2);
        assertThat(again).hasContent(HEADER);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "b,p_mw,much | --window=4 | readings.csv, line 2: 'much' is not a number",
                "z,p_mw,1 | --window=4 | no reading could be used",
                "b,p_mw,1 | --feeder=f9 | there are no readings of feeder 'f9'",
                "b,p_mw,1 | --step=2h | from 1s to 1h",
                "b,p_mw,1 | --step=15 | '15' is not a duration",
                "b,p_mw,1 | --window=0 | from 1 to 2016 steps",
                "b,p_mw,1 | --table=phases | pair is balanced",
                "b,p_mw,1 | --late=99d | 0 to 31 days",
                "b,p_mw,1 | --zone=Mars | Mars",
                "b,p_mw,1 | --points=absent.csv | absent.csv: no such file"
            })
    void badInputExitsWithTwoAndNoStackTrace(String row, String flag, String message) throws IOException {
        CommandRun run = estimate(HEADER + "2025-06-02T00:00Z,f1," + row, flag);
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(message).doesNotContain("Exception", "\tat ");
    }

    private static String step(String clock, String feeder) {
        return "@a,vm_pu,1\n@b,p_mw,-9\n@b,q_mvar,0\n".replace("@", "2025-06-02T" + clock + "Z," + feeder + ",");
    }

    private static List<String> columns(String table, Integer... wanted) {
        return table.lines()
                .skip(1)
                .map(line -> List.of(line.split(",", -1)))
                .map(cells -> String.join(" ", Stream.of(wanted).map(cells::get).toList()))
                .toList();
    }

    private CommandRun estimate(String readings, Object... flags) throws IOException {
        Stream<Object> fixed = Stream.of(
                "estimate",
                "--method",
                "wls",
                "--network",
                Files.writeString(folder.resolve("pair.feeder"), NETWORK),
                "--readings",
                Files.writeString(folder.resolve("readings.csv"), readings));
        return CommandRun.of(Stream.concat(fixed, Stream.of(flags)).toArray());
    }
}

package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckCommandTest {
    private static final String NETWORK = "../examples/village.feeder";
    private static final Instant START = Instant.parse("2025-06-16T00:00:00Z");

    @TempDir
    private Path folder;

    @Test
    void theExampleIsDescribedAndRaisesNoSuspicion() {
        String report = CommandRun.output(
                "check",
                "--network",
                NETWORK,
                "--points",
                "../examples/village-tags.csv",
                "--readings",
                "../examples/village-export.csv");
        assertThat(report.replaceAll(" +", " "))
                .contains("'Timestamp' time", "'T2.KW' values of tag T2.KW", "Errors: 0, suspicions: 0")
                .contains("FARM.KW p_kw at bus farm 24 0 -104.3 329.3 2025-06-16T00:00:00Z 2025-06-16T23:00:00Z 1h 0")
                .contains("15m 1, longest 1h15m from 2025-06-16T13:45:00Z");
    }

    /** The values are {@code first + k * rise}, in eight steps. The lane has 85 kW of load at 400 V. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lane,,vm_v,            | 231   | 0.1 | is about 0.5784 p.u.; it seems to be phase to neutral
            lane,,vm_kv,           | 400   | 0.1 | in volts, not kV
            lane,,vln_v,           | 400   | 0.1 | line to line
            lane,,p_mw,-1          | 60    | -1  | times the nameplate power
            lane,,p_w,-1           | 60    | -1  | its unit may be larger
            lane,,p_kw,            | 60    | -1  | its sign may be wrong
            lane,,p_kwh,-1         | 48000 | 20  | register=yes
            green,,p_kw,-1         | 60    | -1  | bus green, which has no load
            ,tie,closed,           | 2     | 0   | has the state 2
            """)
    void aWrongUnitSignOrKindIsSuspected(String entry, double first, double rise, String suspicion) throws IOException {
        CommandRun run = check("A," + entry, "time,A\n" + rows(8, step -> String.valueOf(first + step * rise)));
        assertThat(run.out()).contains(suspicion, "Errors: 0, suspicions: 1");
        assertThat(run.exitCode()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0, 'suspicions: 0'", "8, the metered loads run 2h behind HEAD", "-1, run 15m ahead of HEAD"})
    void loadsOnAnotherClockThanTheFeedersHeadAreSuspected(int lag, String expected) throws IOException {
        IntFunction<Double> load =
                step -> 700 + 300 * Math.sin(step * Math.PI / 48) + 50 * Math.sin(step * Math.PI / 4);
        String file = "time,HEAD,MILL\n" + rows(192, step -> (100 + load.apply(step)) + "," + load.apply(step - lag));
        assertThat(check("HEAD,bar,breaker,p_kw,\nMILL,mill,,p_kw,-1", file).out())
                .contains(expected);
    }

    @Test
    void localTimesThatAreTakenAsUtcShowWhereTheClocksChange() throws IOException {
        String file =
                "time,A\n2025-03-30 01:15,-60\n2025-03-30 01:30,-61\n2025-03-30 01:45,-59\n2025-03-30 03:00,-62\n";
        assertThat(check("A,lane,,p_kw,", file).out()).contains("A has an hour lacking or repeated");
    }

    @Test
    void everyErrorIsListedAndNotOnlyTheFirst() throws IOException {
        CommandRun run = check(
                "A,lane,,p_kw,-1\nB,nowhere,,p_kw,\nC,mill,T2,p_kw,",
                "time,tag,value,unit,Multiplier\n2025-06-16,A,20,kWh,40\n2025-06-16,\u001b[2JD,1,,\n");
        assertThat(run.out())
                .contains(
                        "'A' is stated in 'kWh'",
                        "'Multiplier' is not read",
                        "no bus 'nowhere'",
                        "does not end at bus mill")
                .contains("point map lacks (--draft FILE starts one): [2JD", "without a value: B, C", "Errors: 4")
                .doesNotContain("\u001b");
        assertThat(run.exitCode()).isEqualTo(2);
    }

    @Test
    void aDraftNeedsOnlyWhatTheTagsDoNotShow() throws IOException {
        Path file = Files.writeString(
                folder.resolve("export.csv"),
                "Interval End,Farm/Import kWh,Farm/Export kWh,Lane_V,MILL.KWH,=X\n"
                        + rows(8, step -> step % 2 + ",5,231," + (9000 + 200 * step) + ",7"));
        Path draft = folder.resolve("draft.csv");
        CommandRun.output("check", "--network", NETWORK, "--readings", file, "--draft", draft);
        assertThat(Files.readAllLines(draft).stream().map(line -> line.substring(0, line.lastIndexOf(','))))
                .containsExactly(
                        "tag,bus,branch,quantity,sign,phase,part,interval,stamp,register",
                        "Farm/Import kWh,farm,,p_kwh,-1,,yes,15m,end,",
                        "Farm/Export kWh,farm,,p_kwh,,,yes,15m,end,",
                        "Lane_V,lane,,vln_v,,,,15m,end,",
                        "MILL.KWH,mill,,p_kwh,-1,,,,,yes",
                        "'=X,,,,,,,15m,end,");
        assertThat(CommandRun.of("check", "--readings", file, "--draft", draft).err())
                .contains("would overwrite");
        assertThat(CommandRun.of("check", "--readings", file, "--points", draft).err())
                .contains("line 6", "quantity");

        Files.write(draft, Files.readAllLines(draft).subList(0, 5));
        assertThat(CommandRun.output("check", "--network", NETWORK, "--readings", file, "--points", draft))
                .contains("Errors: 0, suspicions: 0");
    }

    private CommandRun check(String entries, String file) throws IOException {
        Path points = Files.writeString(folder.resolve("points.csv"), "tag,bus,branch,quantity,sign\n" + entries);
        Path readings = Files.writeString(folder.resolve("export.csv"), file);
        return CommandRun.of("check", "--network", NETWORK, "--points", points, "--readings", readings);
    }

    private static String rows(int steps, IntFunction<String> cells) {
        return IntStream.range(0, steps)
                .mapToObj(step -> START.plusSeconds(900L * step) + "," + cells.apply(step) + "\n")
                .collect(Collectors.joining());
    }
}

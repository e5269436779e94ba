package io.gridgauge.simulator.internal.loads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileLoadsTest {
    private static final Site SHOP = new Site("shop", 0.2, 0.1, 0, 0, false);
    private static final Site FLATS = new Site("flats", 0.4, 0, 0, 0, false);
    private static final String CLEAN = """
            time,shape,bus:flats
            2025-06-13T00:00Z,1.5,100
            2025-06-13T08:00Z,6,-50
            2025-06-13T16:00Z,3,250.5
            """;

    @TempDir
    private Path folder;

    @Test
    void aShapePeaksAtTheNameplateAndKeepsItsPowerFactor() throws IOException {
        Loads.Run run = start(CLEAN);

        assertThat(run.next(at("13T00:00")).pMw(0)).isCloseTo(-0.05, within(1e-12));
        Demand peak = run.next(at("13T08:00"));
        assertThat(peak.pMw(0)).isCloseTo(-0.2, within(1e-12));
        assertThat(peak.qMvar(0)).isCloseTo(-0.1, within(1e-12));
    }

    @Test
    void aColumnNamedAfterABusIsItsConsumptionInKilowatts() throws IOException {
        assertThat(flatsMw(start(CLEAN), "13T00:00", "13T08:00")).containsExactly(-0.1, 0.05);
    }

    @Test
    void aValueHoldsUntilTheNextRowAndTheFileRepeatsInBothDirections() throws IOException {
        assertThat(flatsMw(start(CLEAN), "13T07:59", "13T23:59", "20T00:00", "02T09:00"))
                .containsExactly(-0.1, -0.2505, -0.1, 0.05);
    }

    @Test
    void anEmptyCellKeepsTheValueBeforeIt() throws IOException {
        Loads.Run run = start("minute,bus:flats\n0,\n480,100\n960,\n");

        assertThat(flatsMw(run, "13T00:00", "13T16:00")).containsExactly(-0.1, -0.1);
        assertThat(run.next(at("13T00:00")).pMw(0))
                .as("the shop, which has no column")
                .isEqualTo(-0.2);
    }

    @Test
    void aSpreadsheetsExportGivesTheSameLoads() throws IOException {
        Loads.Run run = start("""
                \uFEFFLoad profiles, June

                Time;Shape;BUS:flats
                ;-;kW
                13.06.2025 16:00;3;250,5
                13.06.2025 00:00;1,500;100
                ;;
                13.06.2025 08:00;6;-50
                """);

        assertThat(flatsMw(run, "13T00:00", "13T08:00", "13T16:00")).containsExactly(-0.1, 0.05, -0.2505);
        assertThat(run.next(at("13T00:00")).pMw(0)).isCloseTo(-0.05, within(1e-12));
    }

    @Test
    void theOrderOfTheColumnsChangesNothing() throws IOException {
        assertThat(flatsMw(start("minute,a,b\n0,1,3\n720,4,4\n"), "13T00:00"))
                .isEqualTo(flatsMw(start("minute,b,a\n0,3,1\n720,4,4\n"), "13T00:00"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "minute,a/0,1/15,lots       | line 3: 'lots' is not a number",
                "minute,a/0,1/0,2           | line 3: an earlier row has the same time",
                "minute,a/0,1/15,1,2        | line 3: the row has 3 cells",
                "minute,a/0,1/-5,1          | line 3: the minute must be from 0",
                "minute,a/0,1e99/5,1        | line 2: '1e99' is too large",
                "minute;a/0;1,234/5;2       | line 2: the mark in '1,234'",
                "minute,a/0,1               | at least two rows",
                "minute,a,b/0,1/5,1         | 'b' has no values",
                "a,b/0,1/5,1                | no header with time or minute",
                "minute,bus:mill/0,1/5,1    | no bus mill"
            })
    void aFileThatCannotBeUsedIsRefusedWithPlaceAndCause(String lines, String message) {
        assertThatThrownBy(() -> start(lines.replace('/', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aMangledFileIsEitherRefusedOrGivesFiniteLoads() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        byte[] telling = "0123456789,;.:-+eE\"\n\t TZ".getBytes(StandardCharsets.US_ASCII);
        int accepted = 0;
        for (int round = 0; round < 2000; round++) {
            byte[] bytes = CLEAN.getBytes(StandardCharsets.US_ASCII);
            for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
                bytes[random.nextInt(bytes.length)] =
                        random.nextInt(4) == 0 ? (byte) random.nextInt() : telling[random.nextInt(telling.length)];
            }
            accepted += givesLoads(bytes) ? 1 : 0;
        }
        assertThat(accepted).isBetween(50, 1950);
    }

    private boolean givesLoads(byte[] bytes) throws IOException {
        try {
            Demand demand = start(bytes).next(at("13T09:00"));
            assertThat(demand.pMw(0) + demand.pMw(1) + demand.qMvar(0)).isFinite();
            return true;
        } catch (InputException refused) {
            assertThat(refused.getMessage()).containsAnyOf("profiles.csv", "the profiles have");
            return false;
        }
    }

    private Loads.Run start(String text) throws IOException {
        return start(text.getBytes(StandardCharsets.UTF_8));
    }

    private Loads.Run start(byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve("profiles.csv"), bytes);
        return Loads.named(file.toString())
                .start(List.of(SHOP, FLATS), Duration.ofMinutes(15), new SplittableRandom(1));
    }

    private static List<Double> flatsMw(Loads.Run run, String... times) {
        return Arrays.stream(times)
                .map(time -> Math.round(1e6 * run.next(at(time)).pMw(1)) / 1e6)
                .toList();
    }

    private static Instant at(String dayAndTime) {
        return Instant.parse("2025-06-" + dayAndTime + ":00Z");
    }
}

package io.gridgauge.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.internal.NetworkEdits;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FeederFileTest {
    private static final String HEAD =
            "gridgauge-feeder 1\nnetwork n base_mva=2\nbus a kv=10\nbus b kv=10\nbus lv kv=0.4\nbus bare\nsource a\n";

    @Test
    void ohmsPerKilometreBecomePerUnit() {
        PiSection section = branch("line l a b km=2 r_ohm_per_km=0.5 x_ohm_per_km=0.25 b_us_per_km=100")
                .section();

        assertThat(section.series().re()).isCloseTo(0.02, within(1e-15));
        assertThat(section.series().im()).isCloseTo(0.01, within(1e-15));
        assertThat(section.toShunt().im()).isCloseTo(0.005, within(1e-15));
    }

    @Test
    void aTransformersDataSheetBecomesPerUnit() {
        Branch.Transformer transformer =
                (Branch.Transformer) branch("transformer t a lv mva=0.5 uk_percent=5 ur_percent=3 to_kv=0.42");

        assertThat(transformer.section().series().re()).isCloseTo(0.12, within(1e-15));
        assertThat(transformer.section().series().im()).isCloseTo(0.16, within(1e-15));
        assertThat(transformer.toRatio()).isCloseTo(1.05, within(1e-15));
        assertThat(transformer.rating().mva()).isEqualTo(0.5);
    }

    @Test
    void letterCaseSpacingAndCommentsDoNotMatter() {
        assertThat(branch("\tLINE l  a b R_OHM = 1 Closed=No # spare"))
                .isEqualTo(branch("line l a b r_ohm=1 closed=no"));
    }

    @Test
    void awkwardIdsSurviveWritingAndReading() {
        String id = " Süd \"=#1\" ";
        Network network = Network.builder("my feeder", 1)
                .add(Bus.of(id, 0))
                .add(Appliance.Source.of(id, 1))
                .build();

        assertThat(FeederFile.parse(FeederFile.write(network), "copy")).isEqualTo(network);
    }

    /** Feeders are stored as this text, so the reader must go on understanding it. */
    @Test
    void aStoredVersion1FeederKeepsItsMeaning() {
        assertThat(FeederFile.parse(Samples.text("version-1.feeder"), "stored"))
                .isEqualTo(NetworkEdits.plain(NetworkFiles.read(Samples.path("sensors.json"))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileSavedOnWindowsIsTheSameNetwork(String encoding, @TempDir Path folder) throws IOException {
        String text = HEAD + "bus Süd\n";
        Path file = folder.resolve("saved.txt");
        Files.writeString(file, "\uFEFF" + text.replace("\n", "\r\n"), Charset.forName(encoding));

        assertThat(NetworkFiles.read(file)).isEqualTo(FeederFile.parse(text, "plain"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "cable l a b | 'cable' is not one of bus, line",
                "line l a c r_ohm=1 | there is no bus c",
                "line l a a r_ohm=1 | both ends are at bus a",
                "line l a b | a line needs r_ohm and x_ohm",
                "line l a b r_ohm=1,5 | write a decimal point",
                "line l a b r_ohm=NaN | r_ohm must be a number",
                "line l a b r_ohm=1e999 | must be a finite number",
                "line l a b r_ohm=1 r_ohm=2 | 'r_ohm' is given twice",
                "line l a b r_ohm=1 x_pu=2 | 'x_pu' does not belong here",
                "line l a b r_ohm=1 km=2 | 'km' does not belong here",
                "line l a b r_ohm_per_km=1 | km is missing",
                "line l a lv r_ohm=1 | it should be a transformer",
                "line l a bare r_ohm=1 | bus bare needs a nominal voltage",
                "line l a bare r_pu=1 rated_a=100 | bus bare needs a nominal voltage",
                "switch s a b open | 'open' is one word too many",
                "switch s a b closed=maybe | closed must be yes or no",
                "transformer t a lv mva=1 uk_percent=4 ur_percent=5 | exceeds the whole",
                "transformer t a lv x_pu=1 tap=2 | needs tap_step_percent",
                "transformer t a lv x_pu=1 tap=9 tap_max=5 tap_step_percent=1 | the tap position must be at most 5",
                "disconnector d l from | there is no branch l",
                "bus a | there is already a bus a",
                "bus \"c | a quotation mark is not closed",
                "bus S\uFFFDd | is not UTF-8",
                "bus \"S\uFFFDd\" | is not UTF-8",
                "load a p_mw=1 p_kw=1 | not both",
                "source b vm_pu=11000 | the voltage set point in p.u. must be at most 10"
            })
    void aFaultIsNamedWithItsLine(String statement, String cause) {
        assertThatThrownBy(() -> FeederFile.parse(HEAD + statement, "my.feeder"))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("my.feeder: line 8: ")
                .hasMessageContaining(cause);
    }

    @Test
    void aLaterVersionIsRefused() {
        assertThatThrownBy(() -> FeederFile.parse("gridgauge-feeder 3\n", "f"))
                .hasMessageContaining("reads versions 1 and 2");
    }

    @Test
    void aNetworkWithoutASourceIsRefused() {
        assertThatThrownBy(() -> FeederFile.parse(HEAD.replace("source a", ""), "f"))
                .hasMessageContaining("no source");
    }

    private static Branch branch(String statement) {
        return FeederFile.parse(HEAD + statement, "test").branches().get(0);
    }
}

package io.gridgauge.formats;

import static io.gridgauge.formats.PandapowerText.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.End;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PowerFlow;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.VoltageDependence;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PandapowerFileTest {
    private static final String TRAFO_COLUMNS = "hv_bus lv_bus sn_mva vn_hv_kv vn_lv_kv vk_percent vkr_percent";
    private static final String TAP_COLUMNS = " tap_side tap_neutral tap_pos tap_step_percent";
    private static final String SOURCE = table("ext_grid", "bus vm_pu", "3, 1");

    private final List<String> notices = new ArrayList<>();

    @Test
    void busesKeepTheFilesOrderAndStarPointsComeLast() {
        Network network = NetworkFiles.read(Samples.path("every-element.json"));

        assertThat(network.buses())
                .extracting(Bus::id)
                .startsWith("7", "2", "10")
                .endsWith("18", "trafo3w:0:star", "trafo3w:1:star");
        assertThat(network.disconnectors()).contains(new Disconnector("switch:6", "trafo3w:1:lv", End.TO, false));
    }

    @Test
    void theColumnsOfVersion2AreUnderstood() {
        String tap = " tap_side tap_neutral tap_pos tap_step_degree tap_phase_shifter";
        Network network = read(table("trafo", TRAFO_COLUMNS + tap, "3, 3.5e1, 1, 20, 20, 6, 1, 'hv', 0, 9, 10, true")
                + table("load", "bus p_mw q_mvar const_z_percent const_i_percent", "35, 1, 0, 100, NaN"));

        Complex turn =
                ((Branch.Transformer) network.branches().get(0)).tapChanger().factor(9);
        assertThat(turn.angle()).isEqualTo(Math.PI / 2);
        assertThat(network.appliances()).contains(new Appliance.Load("35", 1, 0, VoltageDependence.CONSTANT_IMPEDANCE));
    }

    @Test
    void anUnsupportedElementOutOfServiceAndAUsersNotesDoNoHarm() {
        String extras = table("svc", "bus in_service", "3, false") + table("notes", "author text", "'me', 'hello'");

        assertThat(read(extras)).isEqualTo(read(""));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "svc | bus in_service | 3, true | this kind of element is not supported",
                "dcline | from_bus to_bus | 3, 35 | this kind of element is not supported",
                "bus_dc | vn_kv in_service | 1, true | this kind of element is not supported",
                "load | bus p_mw q_mvar | 9, 1, 1 | there is no bus 9",
                "load | bus p_kw q_kvar | 3, 1, 1 | p_mw is missing",
                "load | bus p_mw q_mvar | 3, NaN, 1 | p_mw is missing",
                "load | bus p_mw q_mvar | 3, 'a', 1 | p_mw must be a number, not 'a'",
                "load | bus p_mw q_mvar | 3, 1 | a row must have one value for each of the 3 columns",
                "switch | bus element et | 3, 0, 'l' | there is no branch line:0"
            })
    void whatCannotBeModelledIsRefusedByName(String name, String columns, String row, String message) {
        assertThatThrownBy(() -> read(table(name, columns, row)))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("table '" + name + "', index 4: " + message);
    }

    @Test
    void aMissingFrequencyIsNotGuessed() {
        assertThatThrownBy(() -> NetworkFiles.parse("{\"_class\": \"pandapowerNet\", \"_object\": {}}", "net"))
                .hasMessage("f_hz is missing");
    }

    @Test
    void aTapThatPandapowerIgnoresIsNamed() {
        read(table(
                "trafo",
                TRAFO_COLUMNS + TAP_COLUMNS + " tap_changer_type",
                "3, 35, 1, 20, 20, 6, 1, 'hv', 0, -2, 2.5, null"));

        assertThat(notices)
                .containsExactly(
                        "trafo 4: tap_pos -2 is ignored, as in pandapower, since it has no tap_changer_type; set that to 'Ratio' to apply it");
    }

    @ParameterizedTest
    @CsvSource({"Characteristic, 6", "SplineCharacteristic, 5.5"})
    void theImpedanceFollowsTheTapAlongItsCharacteristic(String kind, double vkPercent) {
        // The parabola through the three points is 4 + x + x² / 2.
        Network network = read(table(
                        "characteristic",
                        "object",
                        "{'_class': '" + kind + "', '_object': {'x_vals': [-2, 0, 2], 'y_vals': [4, 4, 8]}}")
                + table(
                        "trafo",
                        TRAFO_COLUMNS + TAP_COLUMNS + " tap_dependent_impedance vk_percent_characteristic",
                        "3, 35, 1, 20, 20, 4, 0, 'hv', 0, 1, 2.5, true, 4"));

        assertThat(network.branches().get(0).section().series().im()).isCloseTo(vkPercent / 100, within(1e-12));
    }

    @Test
    void aLineIntoItselfDrawsOnlyItsCharging() {
        Network network = read(
                table("line", "from_bus to_bus length_km r_ohm_per_km x_ohm_per_km c_nf_per_km", "3, 3, 2, 1, 1, 100"));

        assertThat(PowerFlow.of(network).buses().get(0).qMvar())
                .isCloseTo(-400 * 100 * Math.PI * 200e-9, within(1e-12));
        assertThat(notices)
                .containsExactly("branch line:4 has both ends at bus 3, so it is read as the shunt that it amounts to");
    }

    @Test
    void shuntsKeepTheirStepsAndBusesTheirNamesAndPlaces() {
        String text = PandapowerText.net(
                        20,
                        SOURCE
                                + table("shunt", "bus p_mw q_mvar step max_step", "3, 0, -1, 2, 5")
                                + table("bus_geodata", "x y", "7, 8").replace("[4]", "[35]"))
                .replace("vn_kv\\\"]", "vn_kv\\\", \\\"name\\\"]")
                .replace("[20.0]", "[20, \\\"Mill\\\"]");
        Network network = NetworkFiles.parse(text, "net");

        assertThat(network.bank(1)).isEqualTo(new ShuntBank("shunt:4", new Appliance.Shunt("3", 0, -1), 5, 2));
        assertThat(network.busName(0)).isEqualTo("Mill");
        assertThat(network.position(1)).isEqualTo(new Network.Position(7, 8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"bus\": {}, \"ext_grid\": {}}",
                "{\"_class\": \"pandapowerNet\", \"_object\": {\"sn_kva\": 1000}}"
            })
    void aFileOfVersion1IsCalledThat(String text) {
        assertThatThrownBy(() -> NetworkFiles.parse(text, "net"))
                .hasMessageStartingWith("this is a pandapower 1.x file; load it");
    }

    private Network read(String tables) {
        return NetworkFiles.parse(PandapowerText.net(20, SOURCE + tables), Path.of("net.json"), false, notices::add);
    }
}

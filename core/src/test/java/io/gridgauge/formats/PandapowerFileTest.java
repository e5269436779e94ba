package io.gridgauge.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.End;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.VoltageDependence;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PandapowerFileTest {
    private static final String TRAFO_COLUMNS = "hv_bus lv_bus sn_mva vn_hv_kv vn_lv_kv vk_percent vkr_percent";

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
                "shunt | bus step_dependency_table | 3, true | step_dependency_table is not supported",
                "trafo | tap_dependent_impedance | true | tap_dependent_impedance is not supported",
                "trafo3w | tap_dependency_table | true | tap_dependency_table is not supported",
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

    private static Network read(String tables) {
        String buses = frame("bus", "{'columns': ['vn_kv'], 'index': [3, 35], 'data': [[20], [20]]}");
        String source = table("ext_grid", "bus vm_pu", "3, 1");
        return NetworkFiles.parse(
                "{\"_class\": \"pandapowerNet\", \"_object\": {" + buses + source + tables + "\"f_hz\": 50}}", "net");
    }

    /** A table of one row, with index 4. */
    private static String table(String name, String columns, String row) {
        return frame(
                name, "{'columns': ['" + columns.replace(" ", "', '") + "'], 'index': [4], 'data': [[" + row + "]]}");
    }

    private static String frame(String name, String json) {
        return "\"" + name + "\": {\"_class\": \"DataFrame\", \"_object\": \"" + json.replace("'", "\\\"") + "\"}, ";
    }
}

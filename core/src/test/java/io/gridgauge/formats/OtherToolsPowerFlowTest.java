package io.gridgauge.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.PowerFlow;
import io.gridgauge.grid.PowerFlow.BranchResult;
import io.gridgauge.grid.PowerFlow.BusResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the readers and the power flow against the results of MATPOWER and pandapower themselves. */
class OtherToolsPowerFlowTest {
    private static final double VM_PU = 1e-7;
    private static final double VA_DEG = 1e-5;
    private static final double MW = 1e-5;
    private static final double AMPERES = 1e-2;
    private static final double PERCENT = 1e-3;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "matpower/case9.m",
                "matpower/case14.m",
                "matpower/case33bw.m",
                "matpower/case69.m",
                "matpower/case141.m",
                "matpower/case533mt_hi.m",
                "matpower/case1197.m",
                "pandapower/case9.json",
                "pandapower/case14.json",
                "pandapower/case33bw.json",
                "pandapower/cigre_lv.json",
                "pandapower/cigre_mv.json",
                "pandapower/example_simple.json",
                "pandapower/example_multivoltage.json",
                "pandapower/lv_schutterwald.json",
                "pandapower/mv_oberrhein.json",
                "pandapower/simbench_lv_rural1.json"
            })
    void aPublicNetworkGivesItsOwnToolsVoltagesAndFlows(String name) throws IOException {
        assertMatchesResultsBeside(PublicNetworks.file(name));
    }

    /** A small network made for this test, with the results of pandapower 3.5.4's runpp. */
    @Test
    void everySupportedPandapowerElementGivesPandapowersVoltagesAndFlows() throws IOException {
        assertMatchesResultsBeside(Samples.path("every-element.json"));
    }

    @ParameterizedTest
    @CsvSource({"case9, pandapower", "case14, matpower", "case33bw, matpower"})
    void aBuiltInNetworkGivesThePublishedVoltages(String name, String tool) throws IOException {
        List<CSVRecord> expected = rows(PublicNetworks.file(tool + "/" + name + ".expected.csv"));
        List<BusResult> buses = PowerFlow.of(NetworkFiles.read(name)).buses();

        assertThat(buses).hasSameSizeAs(expected);
        for (int i = 0; i < buses.size(); i++) {
            assertThat(buses.get(i).bus().id()).isEqualTo(Integer.toString(i + 1));
            assertBus(buses.get(i), expected.get(i));
        }
    }

    private static void assertMatchesResultsBeside(Path file) throws IOException {
        Network network = NetworkFiles.read(file);
        PowerFlow flow = PowerFlow.of(network);
        String stem = file.toString().replaceFirst("\\.\\w+$", "");
        List<CSVRecord> buses = rows(Path.of(stem + ".expected.csv"));

        assertThat(flow.buses()).hasSameSizeAs(buses);
        buses.forEach(row -> assertBus(flow.buses().get(network.busIndex(row.get("bus"))), row));
        rows(Path.of(stem + ".branches.csv")).forEach(row -> assertBranch(network, flow, row));
        assertThat(FeederFile.parse(FeederFile.write(network), "copy")).isEqualTo(network);
    }

    private static void assertBus(BusResult bus, CSVRecord row) {
        if (row.get("vm_pu").isEmpty()) {
            assertThat(bus.vmPu()).as("dead bus %s", row.get("bus")).isZero();
            return;
        }
        assertCell(bus.vmPu(), row, "vm_pu", VM_PU);
        assertCell(bus.vaDeg(), row, "va_degree", VA_DEG);
        assertCell(bus.pMw(), row, "p_mw", MW);
        assertCell(bus.qMvar(), row, "q_mvar", MW);
    }

    private static void assertBranch(Network network, PowerFlow flow, CSVRecord row) {
        String id = (row.get("element").equals("branch") ? "" : row.get("element") + ":") + row.get("index");
        BranchResult branch = flow.branches().get(network.branchIndex(id));
        assertCell(branch.from().pMw(), row, "p_from_mw", MW);
        assertCell(branch.from().qMvar(), row, "q_from_mvar", MW);
        assertCell(branch.from().amperes() / 1000, row, "i_from_ka", AMPERES / 1000);
        double mostLoadedWinding = Stream.of(id, id + ":mv", id + ":lv")
                .map(network::branchIndex)
                .filter(index -> index >= 0)
                .mapToDouble(index -> flow.branches().get(index).loadingPercent())
                .max()
                .orElseThrow();
        assertCell(mostLoadedWinding, row, "loading_percent", PERCENT);
    }

    private static void assertCell(double actual, CSVRecord row, String column, double tolerance) {
        if (!row.get(column).isEmpty()) {
            assertThat(actual)
                    .as("%s in %s", column, row.toList())
                    .isCloseTo(Double.parseDouble(row.get(column)), within(tolerance));
        }
    }

    private static List<CSVRecord> rows(Path file) throws IOException {
        try (CSVParser parser = CSVParser.parse(
                Files.readString(file), CSVFormat.DEFAULT.builder().setHeader().get())) {
            return parser.getRecords();
        }
    }
}

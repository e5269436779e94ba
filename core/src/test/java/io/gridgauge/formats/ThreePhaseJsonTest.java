package io.gridgauge.formats;

import static io.gridgauge.formats.PandapowerText.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gridgauge.formats.internal.network.PhaseExpansion;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PhasePowerFlow;
import io.gridgauge.grid.PowerFlow;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.SequenceBranch;
import io.gridgauge.grid.internal.model.Wiring;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** pandapower and power-grid-model files, read with their phases. */
class ThreePhaseJsonTest {
    private static final String GRID =
            table("ext_grid", "bus vm_pu s_sc_max_mva rx_max x0x_max r0x0_max", "3, 1, 5000, 0.1, 1, 0.1");
    private static final String LINE_COLUMNS = "from_bus to_bus length_km r_ohm_per_km x_ohm_per_km c_nf_per_km";
    private static final String BY_PHASE = "bus p_a_mw q_a_mvar p_b_mw q_b_mvar p_c_mw q_c_mvar type";

    private final List<String> notices = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(strings = {"pf-asym-line", "pf-lines", "pf-yyn-transformer"})
    void powerGridModelsAsymmetricFlowsAreReproducedWithinTheirTolerances(String name) throws IOException {
        Path input = PublicNetworks.file("power-grid-model-asymmetric/" + name + "/input.json");
        Network network = NetworkFiles.readPhases(input.toString(), notices::add);
        PhasePowerFlow flow = PhasePowerFlow.of(network);
        ObjectMapper mapper = new ObjectMapper();
        JsonNode expected = mapper.readTree(
                        input.resolveSibling("asym_output.json").toFile())
                .path("data");
        JsonNode limits = mapper.readTree(input.resolveSibling("params.json").toFile());
        Map<String, Double> actual = new HashMap<>();
        for (PhasePowerFlow.TerminalResult each : flow.terminals()) {
            String key = each.bus().id() + each.phase();
            actual.put(key + "u", each.vmPu() * each.bus().nominalKv() * 1000 / Math.sqrt(3));
            actual.put(key + "u_angle", Math.toRadians(each.vaDeg()));
        }
        for (PhasePowerFlow.WireResult each : flow.wires()) {
            String key = each.branch().id() + each.phase();
            String end = each.bus().id().equals(each.branch().from()) ? "_from" : "_to";
            actual.put(key + "p" + end, each.flow().pMw() * 1e6);
            actual.put(key + "q" + end, each.flow().qMvar() * 1e6);
            actual.put(key + "i" + end, each.flow().amperes());
        }

        int compared = 0;
        for (JsonNode row : expected.findParents("id")) {
            for (Map.Entry<String, JsonNode> attribute : row.properties()) {
                for (int phase = 0; phase < attribute.getValue().size(); phase++) {
                    String key = row.path("id").asText() + "abc".charAt(phase) + attribute.getKey();
                    double value = attribute.getValue().path(phase).asDouble();
                    if (actual.containsKey(key)) {
                        compared++;
                        assertThat(actual.get(key))
                                .as(key)
                                .isCloseTo(
                                        value,
                                        within(limits.path("atol").asDouble()
                                                + limits.path("rtol").asDouble() * Math.abs(value)));
                    }
                }
            }
        }
        assertThat(compared).isGreaterThanOrEqualTo(24);
    }

    /** The expected voltages are PowerFactory's, as pandapower's own tests quote them. */
    @Test
    void pandapowersTwoBusCaseMatchesPowerFactory() {
        Network network = read(PandapowerText.net(
                110,
                GRID
                        + table(
                                "line",
                                LINE_COLUMNS + " r0_ohm_per_km x0_ohm_per_km c0_nf_per_km",
                                "3, 35, 50, 0.0212, 0.1162389, 230, 0.0848, 0.4649556, 230.6")
                        + table("asymmetric_load", BY_PHASE, "35, 50, 50, 10, 15, 10, 5, 'wye'")));

        assertThat(PhasePowerFlow.of(network).terminals().stream()
                        .mapToDouble(PhasePowerFlow.TerminalResult::vmPu)
                        .toArray())
                .containsExactly(
                        new double[] {0.96742893, 1.01302766, 1.019784, 0.74957533, 1.09137945, 1.05124282},
                        within(2e-6));
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({"Dyn5, 0.0396788900", "Yyn, 4.004", "Yzn, 3.4675657"})
    void aVectorGroupDecidesTheZeroSequenceImpedance(String group, double expected) {
        // The arms are 0.036 and 0.004 per unit, and the magnetising impedance between them 4.
        Network network = read(PandapowerText.net(
                20,
                GRID
                        + table(
                                "trafo",
                                "hv_bus lv_bus sn_mva vn_hv_kv vn_lv_kv vk_percent vkr_percent vk0_percent vkr0_percent mag0_percent mag0_rx si0_hv_partial vector_group",
                                "3, 35, 1, 20, 20, 6, 0, 4, 0, 100, 0, 0.9, '" + group + "'")));
        SequenceBranch unit = (SequenceBranch) Equipment.of(network).branches().get(0);

        assertThat(unit.zeroToShunt().inverse().im()).isCloseTo(expected, within(1e-7));
        assertThat(List.of(unit.zeroSeries(), unit.zeroFromShunt())).containsOnly(Complex.ZERO);
    }

    @Test
    void aDeltaLoadLiesBetweenPhases() {
        Network network =
                read(PandapowerText.net(20, GRID + table("asymmetric_load", BY_PHASE, "3, 0, 0, 0, 0, 1, 0, 'delta'")));
        Connections connections = Connections.of(network);

        assertThat(connections.nameplate(connections.between(2, 0)).load()).isEqualTo(Complex.ONE);
    }

    @Test
    void aMissingZeroSequenceIsNotGuessed() {
        assertThatThrownBy(() -> read(PandapowerText.net(20, GRID + table("line", LINE_COLUMNS, "3, 35, 1, 1, 1, 0"))))
                .hasMessageStartingWith("table 'line', index 4: r0_ohm_per_km is missing, and three phases need it");
    }

    @Test
    void aBalancedNetworkWrittenAsThreePhasesGivesTheBalancedResults() {
        for (String name : List.of("../examples/village.feeder", "case9", "case33bw")) {
            Network balanced = NetworkFiles.read(name);
            PhaseExpansion phases = new PhaseExpansion(balanced);
            for (Appliance appliance : balanced.appliances()) {
                if (appliance instanceof Appliance.Source source) {
                    Complex ohms = source.impedance().times(phases.baseOhms(source.bus()));
                    phases.source("grid", source.bus(), source.vmPu(), source.vaDeg(), ohms, ohms, ohms);
                } else if (!(appliance instanceof Appliance.Shunt)) {
                    phases.spread("customer", appliance, Wiring.WYE);
                }
            }
            PowerFlow expected = PowerFlow.of(balanced);
            PowerFlow actual = PowerFlow.of(phases.build());

            assertThat(actual.converged()).as(name).isTrue();
            assertThat(actual)
                    .as(name)
                    .usingRecursiveComparison()
                    .ignoringFields("iterations")
                    .withEqualsForType(
                            (a, b) -> a.equals(b) || Math.abs(a - b) < 1e-5 * Math.max(1, Math.abs(b)), Double.class)
                    .isEqualTo(expected);
        }
    }

    private Network read(String text) {
        return NetworkFiles.parse(text, Path.of("net.json"), true, notices::add);
    }
}

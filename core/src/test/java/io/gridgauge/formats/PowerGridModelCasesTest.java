package io.gridgauge.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.formats.internal.pgm.SensorReadings;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PowerFlow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** power-grid-model's validation cases, against its own results and within each case's own tolerances. */
class PowerGridModelCasesTest {
    private final SoftAssertions softly = new SoftAssertions();
    private Path input;
    private Network network;
    private JsonNode expected;
    private JsonNode tolerances;

    @AfterEach
    void reportEveryDifference() {
        softly.assertAll();
    }

    @ParameterizedTest
    @ValueSource(strings = {"1os2msr", "1os2msr-no-angle", "dummy-test-sym", "line-power-sensor", "transmission-case"})
    void weightedLeastSquaresReproducesAnEstimationCase(String name) throws IOException {
        open(name);
        Estimate estimate = estimate();

        assertThat(estimate.solver().status()).isEqualTo(SolverReport.Status.CONVERGED);
        assertThat(estimate.suspects()).isEmpty();
        double turn = anglesAreRead() ? 0 : expectedSourceAngle();
        for (JsonNode node : expected.path("node")) {
            BusEstimate bus =
                    estimate.buses().get(network.busIndex(node.path("id").asText()));
            compare(node, "u_pu", bus.vmPu());
            compare(node, "u_angle", Math.toRadians(bus.vaDeg()) + turn);
        }
        for (String component : List.of("line", "transformer", "link")) {
            for (JsonNode row : expected.path(component)) {
                compare(
                        row,
                        estimate.branches()
                                .get(network.branchIndex(row.path("id").asText())));
            }
        }
    }

    @Test
    void thePowerFlowReproducesTheCaseInCompactForm() throws IOException {
        open("compact-form-example-power-flow");
        List<PowerFlow.BusResult> buses = PowerFlow.of(network).buses();

        assertThat(expected.path("node")).hasSameSizeAs(buses);
        for (JsonNode node : expected.path("node")) {
            PowerFlow.BusResult bus = buses.get(network.busIndex(node.path("id").asText()));
            compare(node, "u_pu", bus.vmPu());
            compare(node, "u_angle", Math.toRadians(bus.vaDeg()));
        }
    }

    @ParameterizedTest
    @CsvSource({"se-injection, true", "se-asym-voltage-sensor, false"})
    void weightedLeastSquaresReproducesAnAsymmetricCase(String name, boolean sourceIsSymmetric) throws IOException {
        open(PublicNetworks.file("power-grid-model-asymmetric/" + name + "/input.json"), true);
        List<PhaseEstimate.Node> nodes = new ArrayList<>();
        run(new FeederEstimator.Listener() {
            @Override
            public void onEstimate(Estimate estimate) {}

            @Override
            public void onPhases(PhaseEstimate phases) {
                nodes.addAll(phases.nodes());
            }
        });

        assertThat(nodes).hasSize(3 * expected.path("node").size());
        for (int i = 0; i < nodes.size(); i++) {
            JsonNode node = onePhase(expected.path("node").path(i / 3), i % 3);
            BusEstimate bus = nodes.get(i).bus();
            compare(node, "u", bus.vmPu() * network.buses().get(i / 3).nominalKv() * 1000 / Math.sqrt(3));
            compare(node, "p", bus.pMw() * 1e6);
            compare(node, "q", bus.qMvar() * 1e6);
            if (sourceIsSymmetric) {
                compare(node, "u_angle", Math.toRadians(bus.vaDeg()));
            }
        }
    }

    private static JsonNode onePhase(JsonNode row, int phase) {
        ObjectNode copy = row.deepCopy();
        row.properties().stream()
                .filter(each -> each.getValue().isArray())
                .forEach(each -> copy.set(each.getKey(), each.getValue().path(phase)));
        return copy;
    }

    private void open(String name) throws IOException {
        open(PublicNetworks.file("power-grid-model/" + name + "/input.json"), false);
    }

    private void open(Path file, boolean byPhase) throws IOException {
        input = file;
        network = byPhase ? NetworkFiles.readPhases(file.toString(), softly::fail) : NetworkFiles.read(file);
        ObjectMapper mapper = new ObjectMapper();
        expected = mapper.readTree(input.resolveSibling(byPhase ? "asym_output.json" : "sym_output.json")
                        .toFile())
                .path("data");
        tolerances = mapper.readTree(input.resolveSibling("params.json").toFile());
    }

    private boolean anglesAreRead() throws IOException {
        return Files.readString(input).contains("u_angle_measured");
    }

    /** With no angle read, only differences are determined, and the expected files do not put the source at zero. */
    private double expectedSourceAngle() {
        for (JsonNode node : expected.path("node")) {
            if (network.nameplate(network.busIndex(node.path("id").asText())).role() == Nameplate.Role.SOURCE) {
                return node.path("u_angle").asDouble();
            }
        }
        throw new AssertionError("the expected results lack the source's node");
    }

    private Estimate estimate() {
        List<Estimate> estimates = new ArrayList<>();
        run(estimates::add);
        assertThat(estimates).hasSize(1);
        return estimates.get(0);
    }

    private void run(FeederEstimator.Listener listener) {
        FeederEstimator estimator =
                new FeederEstimator(new Feeder("f", network, Settings.DEFAULTS.withMethod(Method.WLS)));
        SensorReadings.read(input, "f", Instant.EPOCH, network.multiPhase(), softly::fail)
                .forEach(reading -> estimator.accept(reading, listener));
        estimator.closeOpenSteps(listener);
    }

    private void compare(JsonNode row, BranchEstimate branch) {
        compare(row, "p_from", branch.pFromMw() * 1e6);
        compare(row, "q_from", branch.qFromMvar() * 1e6);
        compare(row, "p_to", branch.pToMw() * 1e6);
        compare(row, "q_to", branch.qToMvar() * 1e6);
        compare(row, "i_from", branch.iFromA());
        compare(row, "i_to", branch.iToA());
        if (row.path("loading").asDouble() > 0) {
            compare(row, "loading", branch.loadingPercent() / 100);
        }
    }

    private void compare(JsonNode row, String attribute, double actual) {
        if (row.has(attribute)) {
            double value = row.path(attribute).asDouble();
            double tolerance =
                    absoluteTolerance(attribute) + tolerances.path("rtol").asDouble() * Math.abs(value);
            softly.assertThat(actual).as("%s of %s", attribute, row.path("id")).isCloseTo(value, within(tolerance));
        }
    }

    /** One number, or a number for each pattern of attributes and a default. */
    private double absoluteTolerance(String attribute) {
        JsonNode atol = tolerances.path("atol");
        for (Map.Entry<String, JsonNode> pattern : atol.properties()) {
            if (attribute.matches(pattern.getKey())) {
                return pattern.getValue().asDouble();
            }
        }
        return atol.path("default").asDouble(atol.asDouble());
    }
}

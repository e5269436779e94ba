package io.gridgauge.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Method;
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

    private void open(String name) throws IOException {
        input = PublicNetworks.file("power-grid-model/" + name + "/input.json");
        network = NetworkFiles.read(input);
        ObjectMapper mapper = new ObjectMapper();
        expected = mapper.readTree(input.resolveSibling("sym_output.json").toFile())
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
        FeederEstimator estimator =
                new FeederEstimator(new Feeder("f", network, Settings.DEFAULTS.withMethod(Method.WLS)));
        List<Estimate> estimates = new ArrayList<>();
        SensorReadings.read(input, "f", Instant.EPOCH, false, softly::fail)
                .forEach(reading -> estimator.accept(reading.reading(), estimates::add));
        estimator.closeOpenSteps(estimates::add);
        assertThat(estimates).hasSize(1);
        return estimates.get(0);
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

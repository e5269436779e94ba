package io.gridgauge.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.formats.internal.pgm.SensorReadings;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.End;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.PowerFlow;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PowerGridModelFileTest {
    private static final Offset<Double> EXACT = within(1e-12);
    private static final String INPUT = Samples.text("sensors.json");

    private final Network network = NetworkFiles.parse(INPUT, "input");
    private final List<String> warnings = new ArrayList<>();
    private final List<Reading> readings =
            SensorReadings.parse(INPUT, "f", Instant.EPOCH, false, warnings::add).stream()
                    .map(PhaseReading::reading)
                    .toList();

    @Test
    void aReversedTapRangeLowersTheWindingAndMovesTheImpedance() {
        Branch.Transformer transformer = (Branch.Transformer) branch("10");
        TapChanger changer = transformer.tapChanger();

        assertThat(changer.factor(2).re()).isCloseTo(0.98, EXACT);
        assertThat(transformer.section().series().im()).isCloseTo(0.09 / 20, EXACT);
        assertThat(changer.adjust(transformer.section(), -2).series().im()).isCloseTo(0.115 / 20, EXACT);
    }

    @Test
    void theArmsOfThreeWindingsAddUpToEachPairsImpedance() {
        assertThat(reactance("11") + reactance("11:2")).isCloseTo(0.1 / 10, EXACT);
        assertThat(reactance("11") + reactance("11:3")).isCloseTo(0.06 / 5, EXACT);
        assertThat(reactance("11:2") + reactance("11:3")).isCloseTo(0.04 / 5, EXACT);
    }

    @Test
    void unloadedWindingsFollowTheirClocksAndTheirTap() {
        List<PowerFlow.BusResult> buses = PowerFlow.of(network).buses();

        assertThat(buses.get(4).vmPu() / buses.get(0).vmPu()).isCloseTo(1.02, within(1e-9));
        assertThat(buses.get(4).vaDeg() - buses.get(0).vaDeg()).isCloseTo(-30, within(1e-9));
        assertThat(buses.get(6).vaDeg() - buses.get(0).vaDeg()).isCloseTo(-150, within(1e-9));
    }

    @Test
    void anEndThatIsOffBecomesAnOpenDisconnector() {
        assertThat(network.disconnectors()).containsExactly(new Disconnector("13:to", "13", End.TO, false));
    }

    @Test
    void appliancesThatAreOnAreSummedOverTheirPhases() {
        assertThat(network.nameplate(network.busIndex("3")).injection()).isEqualTo(new Complex(-1.5, -0.5));
        assertThat(network.nameplate(network.busIndex("6")).load().re()).isCloseTo(0.06, EXACT);
    }

    @Test
    void aVoltageRegulatorMakesItsGeneratorHoldTheBus() {
        String regulator = "\"voltage_regulator\": [{\"id\": 60, \"regulated_object\": 26, \"u_ref\": 1.03}], \"link\"";

        assertThat(NetworkFiles.parse(INPUT.replace("\"link\"", regulator), "input")
                        .appliances())
                .contains(new Appliance.RegulatingGenerator("3", 0.5, 1.03, Complex.ZERO));
    }

    @Test
    void voltageSensorsMergeByInverseVarianceAndAnInfiniteSigmaIsNoSensor() {
        assertReading(Point.atBus("1", Quantity.VM_KV), 50.18, 0.24);
        assertReading(Point.atBus("3", Quantity.VA_DEG), Math.toDegrees(-0.5), Math.toDegrees(0.01));
        assertReading(Point.atBus("6", Quantity.VM_KV), 0.23 * Math.sqrt(3), 0.002 * Math.sqrt(3));
        assertThat(readings).extracting(Reading::point).doesNotContain(Point.atBus("4", Quantity.VM_KV));
    }

    @Test
    void theSensorsOfANodesAppliancesAddUpToItsInjection() {
        assertReading(Point.atBus("3", Quantity.P_MW), -1.5, 0.05);
        assertReading(Point.atBus("3", Quantity.Q_MVAR), -0.5, 0.01);
    }

    @Test
    void aNodeWithAnUnmeasuredApplianceGivesAWarningAndNoInjection() {
        assertThat(readings).extracting(Reading::point).doesNotContain(Point.atBus("4", Quantity.P_MW));
        assertThat(warnings).contains("node 4: only 1 of its 2 appliances have a sensor, so they give no p_mw");
    }

    @Test
    void branchSensorsAreFlowsFromTheirOwnEnd() {
        assertReading(Point.intoBranch("3", "12", Quantity.P_MW), -2.6, 0.02 / Math.sqrt(2));
        assertReading(Point.intoBranch("2", "12", Quantity.I_A), 150, 2);
        assertReading(Point.intoBranch("5", "11:2", Quantity.Q_MVAR), 0, 0.001);
    }

    @Test
    void aShuntsSensorReadsItsVoltage() {
        assertReading(Point.atBus("2", Quantity.VM_KV), 10.5, 0.1);
    }

    @Test
    void byPhaseASymmetricSensorReadsAlikeOnEachPhase() {
        Map<Point, Double> phaseB = new HashMap<>();
        SensorReadings.parse(INPUT, "f", Instant.EPOCH, true, warnings::add).stream()
                .filter(each -> each.phase() == Phase.B)
                .forEach(each ->
                        phaseB.put(each.reading().point(), each.reading().value()));

        assertThat(phaseB.get(Point.atBus("1", Quantity.VM_KV))).isCloseTo(50.18 / Math.sqrt(3), EXACT);
        assertThat(phaseB.get(Point.intoBranch("3", "12", Quantity.P_MW))).isCloseTo(-2.6 / 3, EXACT);
    }

    @ParameterizedTest
    @CsvSource({"0, PHI_DEG", "1, IA_DEG"})
    void aCurrentsAngleIsLocalOrGlobal(int type, Quantity quantity) {
        String text = INPUT.replace(
                "\"i_measured\"",
                "\"angle_measurement_type\": " + type
                        + ", \"i_angle_sigma\": 0.1, \"i_angle_measured\": 0.5, \"i_measured\"");

        assertThat(SensorReadings.parse(text, "f", Instant.EPOCH, false, warnings::add))
                .filteredOn(each -> each.reading().point().equals(Point.intoBranch("2", "12", quantity)))
                .singleElement()
                .satisfies(each -> assertThat(each.reading().value()).isCloseTo(Math.toDegrees(0.5), EXACT));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"link\" | \"converter\" | 'converter' 14: this kind of component is not supported",
                "\"input\" | \"update\" | only a single power-grid-model dataset of type 'input'",
                "\"id\": 14 | \"id\": 1 | link 1: another component has the same id",
                "[2, 10000] | [2] | node row 2: a row must have one value for each",
                "\"type\": 2 | \"type\": 7 | sym_load 23: type must be 0, 1 or 2",
                "\"measured_object\": 27 | \"measured_object\": 21 | sym_power_sensor 44: there is no shunt 21",
                "\"u_sigma\": 300 | \"u_sigma\": -1 | sym_voltage_sensor 30: u_sigma must be given",
                "\"data\": { | \"data\": {, | line 4, column 12: invalid JSON"
            })
    void aFaultIsNamedWithItsPlace(String good, String bad, String message) {
        String text = INPUT.replace(good, bad);

        assertThatThrownBy(() -> {
                    NetworkFiles.parse(text, "input");
                    SensorReadings.parse(text, "f", Instant.EPOCH, false, warnings::add);
                })
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(message);
    }

    private Branch branch(String id) {
        return network.branches().get(network.branchIndex(id));
    }

    private double reactance(String id) {
        return branch(id).section().series().im();
    }

    private void assertReading(Point point, double value, double sigma) {
        assertThat(readings)
                .filteredOn(reading -> reading.point().equals(point))
                .singleElement()
                .satisfies(reading -> {
                    assertThat(reading.value()).isCloseTo(value, EXACT);
                    assertThat(reading.sigma()).isCloseTo(sigma, EXACT);
                });
    }
}

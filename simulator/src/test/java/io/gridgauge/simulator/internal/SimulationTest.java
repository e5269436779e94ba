package io.gridgauge.simulator.internal;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.faults.Faults;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SimulationTest {
    private static final Scenario FORTY_BUSES = Scenario.of(RadialFeeders.generate(40, 3));

    @Test
    void theSameSeedGivesTheSameReadings() {
        Scenario faulty = FORTY_BUSES.withFaults(Faults.ALL);

        assertThat(readings(faulty, 50)).isEqualTo(readings(faulty, 50)).isNotEqualTo(readings(faulty.withSeed(2), 50));
    }

    @Test
    void feedersOfOneScenarioHaveLoadsOfTheirOwn() {
        assertThat(FORTY_BUSES.simulate("Aa").next().truth().pMw(0))
                .isNotEqualTo(FORTY_BUSES.simulate("BB").next().truth().pMw(0));
    }

    @Test
    void aLowerFractionReadsASubsetOfTheSameValues() {
        List<Reading> few = readings(FORTY_BUSES.withSensors(Sensors.atRandom(0.1)), 50);
        List<Reading> all = readings(FORTY_BUSES.withSensors(Sensors.atRandom(1)), 50);

        assertThat(all).hasSize(50 * 40 * 3);
        assertThat(few).hasSizeBetween(520, 680);
        assertThat(Set.copyOf(all).containsAll(few)).isTrue();
    }

    @Test
    void fixedMetersAlwaysReadTheSameBusesAndTheSourceAmongThem() {
        List<Reading> readings = readings(FORTY_BUSES.withSensors(Sensors.atFixedBuses(0.25)), 20);

        assertThat(readings).hasSize(20 * 10 * 3);
        assertThat(readings.stream().map(reading -> place(reading).bus()).collect(toSet()))
                .hasSize(10)
                .contains("1");
    }

    @Test
    void theStatedSigmaIsTheSpreadOfTheNoise() {
        Sensors all = Sensors.atRandom(1).withFlows(1).withCurrents(1).withAngles(1);
        List<Reading> exact = readings(FORTY_BUSES.withSensors(all.withNoise(0)), 40);
        List<Reading> noisy = readings(FORTY_BUSES.withSensors(all), 40);

        double sumOfSquares = 0;
        for (int i = 0; i < exact.size(); i++) {
            sumOfSquares += Math.pow(
                    (noisy.get(i).value() - exact.get(i).value()) / noisy.get(i).sigma(), 2);
        }
        assertThat(Math.sqrt(sumOfSquares / exact.size())).isCloseTo(1, within(0.03));
    }

    /** Over a resistance r from 1 p.u., a load p leaves v = (1 + sqrt(1 - 4 r p)) / 2 and draws the current p / v. */
    @Test
    void exactSensorsShowThePowerFlowOfTheStepsLoad() {
        Sensors exact = Sensors.atRandom(1).withNoise(0).withFlows(1).withCurrents(1);
        SimulatedStep step = Scenario.of(resistiveLine(2))
                .withLoads(Loads.SINE)
                .withSensors(exact)
                .simulate("f1")
                .next();

        double p = -value(step, Point.atBus("home", Quantity.P_MW)) / 10;
        double v = (1 + Math.sqrt(1 - 4 * 0.1 * p)) / 2;
        assertThat(value(step, Point.atBus("home", Quantity.VM_PU))).isCloseTo(v, within(1e-9));
        assertThat(step.truth().vmPu(1)).isCloseTo(v, within(1e-9));
        assertThat(value(step, Point.intoBranch("grid", "line", Quantity.P_MW))).isCloseTo(10 * p / v, within(1e-8));
        assertThat(value(step, Point.intoBranch("grid", "line", Quantity.I_A)))
                .isCloseTo(p / v * 288.675, within(1e-3));
    }

    @Test
    void sineLoadsSwingFromHalfToOneAndAHalfTimesTheNameplate() {
        List<SimulatedStep> day = Scenario.of(resistiveLine(2))
                .withLoads(Loads.SINE)
                .simulate("f1")
                .take(96);

        assertThat(day.get(0).truth().pMw(1)).isCloseTo(-1, within(0.04));
        assertThat(day.get(24).truth().pMw(1)).isCloseTo(-2, within(0.08));
        assertThat(day.get(48).truth().pMw(1)).isCloseTo(-3, within(0.12));
    }

    /** The line carries at most 1 / (4 r) = 2.5 p.u., and the load at noon is 3 p.u. */
    @Test
    void aLoadBeyondVoltageCollapseIsShed() {
        SimulatedStep noon = Scenario.of(resistiveLine(20))
                .withLoads(Loads.SINE)
                .withStart(Instant.parse("2025-06-02T12:00:00Z"))
                .simulate("f1")
                .next();

        assertThat(noon.truth().pMw(1)).isBetween(-25.0, -18.0);
    }

    @Test
    void stepsAreAlignedToTheEpoch() {
        Simulation simulation =
                FORTY_BUSES.withStart(Instant.parse("2025-06-02T10:44:59Z")).simulate("f1");

        assertThat(simulation.next().time()).isEqualTo("2025-06-02T10:30:00Z");
        assertThat(simulation.nextTime()).isEqualTo("2025-06-02T10:45:00Z");
    }

    private static Network resistiveLine(double loadMw) {
        return Network.builder("line", 10)
                .add(Bus.of("grid", 20))
                .add(Bus.of("home", 20))
                .add(Branch.Line.of("line", "grid", "home", 0.1, 0))
                .add(Appliance.Source.of("grid", 1))
                .add(Appliance.Load.of("home", loadMw, 0))
                .build();
    }

    private static List<Reading> readings(Scenario scenario, int steps) {
        return scenario.simulate("f1").take(steps).stream()
                .flatMap(step -> step.readings().stream())
                .toList();
    }

    private static Point.Located place(Reading reading) {
        return (Point.Located) reading.point();
    }

    private static double value(SimulatedStep step, Point point) {
        return step.readings().stream()
                .filter(reading -> reading.point().equals(point))
                .findFirst()
                .orElseThrow()
                .value();
    }
}

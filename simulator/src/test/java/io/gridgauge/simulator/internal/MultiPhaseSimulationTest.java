package io.gridgauge.simulator.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.formats.FeederFile;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.PowerFlow;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.simulator.internal.errors.Event;
import io.gridgauge.simulator.internal.errors.PlantedError;
import io.gridgauge.simulator.internal.errors.SteadyErrors;
import io.gridgauge.simulator.internal.faults.Faults;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MultiPhaseSimulationTest {
    private static final Sensors EXACT =
            Sensors.atRandom(1).withNoise(0).withFlows(1).withCurrents(1);
    private static final Scenario RIVERSIDE =
            Scenario.of(NetworkFiles.read("riverside")).withSensors(EXACT);

    /** Four uncoupled wires of 0.1 ohms, to a home on b and the neutral and to a pump between c and a. */
    private static final Scenario STREET =
            Scenario.of(FeederFile.parse("""
            gridgauge-feeder 2
            network street base_mva=0.1 phases=yes
            bus kiosk kv=0.4
            bus home kv=0.4
            bus pump kv=0.4
            source kiosk r_ohm=0 x_ohm=1e-7
            grounding kiosk r_ohm=1e-6
            line to-home kiosk home conductors=abcn r_ohm=0.1;0,0.1;0,0,0.1;0,0,0,0.1
            line to-pump kiosk pump conductors=abc r_ohm=0.1;0,0.1;0,0,0.1
            load home id=home conductors=bn p_kw=20
            load pump id=pump conductors=ca p_kw=40
            """, "street")).withLoads(Loads.SINE).withSensors(EXACT);

    /** A load P over a loop of R from U sees (U + sqrt(U² - 4 R P)) / 2. Here R is 0.2 ohms. */
    @Test
    void customersAreReadAcrossTheirOwnConnection() {
        SimulatedStep step = STREET.simulate("f1").next();
        double homeWatts = -1e6 * value(step, Point.atBus("home", Quantity.P_MW), Phase.B);
        double pumpWatts = -1e6 * value(step, Point.atBus("pump", Quantity.P_MW), Phase.CA);
        double phaseVolts = 400 / Math.sqrt(3);
        double homeVolts = (phaseVolts + Math.sqrt(phaseVolts * phaseVolts - 0.8 * homeWatts)) / 2;

        assertThat(homeWatts).isCloseTo(10_000, within(400.0));
        assertThat(pumpWatts).isCloseTo(20_000, within(800.0));
        assertThat(phaseVolts * value(step, Point.atBus("home", Quantity.VM_PU), Phase.B))
                .isCloseTo(homeVolts, within(0.01));
        assertThat(400 * value(step, Point.atBus("pump", Quantity.VM_PU), Phase.CA))
                .isCloseTo((400 + Math.sqrt(400 * 400 - 0.8 * pumpWatts)) / 2, within(0.01));
        assertThat(value(step, Point.intoBranch("kiosk", "to-home", Quantity.I_A), Phase.B))
                .isCloseTo(homeWatts / homeVolts, within(0.01));
        assertThat(phasesRead(step, "home")).containsExactly(Phase.B);
        assertThat(phasesRead(step, "kiosk")).containsExactly(Phase.A, Phase.B, Phase.C);
    }

    @Test
    void aMeterOfTotalsGivesTheSumOfThePowersAndTheMeanOfTheVoltages() {
        SimulatedStep byPhase = RIVERSIDE.simulate("f1").next();
        SimulatedStep totals =
                RIVERSIDE.withSensors(EXACT.withTotals(1)).simulate("f1").next();

        for (Quantity quantity : List.of(Quantity.P_MW, Quantity.VM_PU)) {
            Point bakery = Point.atBus("high1", quantity);
            double sum = Stream.of(Phase.A, Phase.B, Phase.C)
                    .mapToDouble(phase -> value(byPhase, bakery, phase))
                    .sum();
            assertThat(value(totals, bakery, Phase.ALL))
                    .isCloseTo(quantity == Quantity.P_MW ? sum : sum / 3, within(1e-8));
        }
    }

    @Test
    void aMislabelledCustomersReadingsAndLoadAreFiledUnderTheSameWrongPhase() {
        Simulation wrong =
                STREET.withErrors(SteadyErrors.parse("wrong_phase=1")).simulate("f1");
        PlantedError error = wrong.errors().get(0);
        Phase label = error.filed() == 1 ? Phase.A : Phase.C;
        Point power = Point.atBus("home", Quantity.P_MW);

        assertThat(error.actual()).isEqualTo(2);
        assertThat(Equipment.of(wrong.filed()).appliances().get(0).port())
                .isEqualTo(Port.of("home", (int) error.filed(), Port.NEUTRAL));
        assertThat(value(wrong.next(), power, label))
                .isEqualTo(value(STREET.simulate("f1").next(), power, Phase.B));
    }

    @ParameterizedTest
    @ValueSource(strings = {"exchange", "capacitor", "regulator", "fuse", "status", "island"})
    void everyErrorAndEventCanBeMadeOnThreePhases(String event) {
        Simulation simulation = RIVERSIDE
                .withErrors(SteadyErrors.parse("impedance,lengths,ratios,wiring,missing_load,wrong_phase"))
                .withEvents(Event.parse(event + "@1"))
                .withFaults(Faults.parse("all,switching=0.3"))
                .simulate("f1");

        assertThat(FeederFile.parse(FeederFile.write(simulation.filed()), "filed")
                        .multiPhase())
                .isTrue();
        assertThat(PowerFlow.of(simulation.filed()).converged()).isTrue();
        assertThat(simulation.take(12).stream().flatMap(step -> step.phaseReadings().stream()))
                .isNotEmpty()
                .allMatch(each -> Double.isFinite(each.reading().value()));
    }

    @Test
    void theGeneratedThreePhaseFeederIsUnbalancedAroundItsBalancedTwin() {
        TrueState twin = Scenario.of(RadialFeeders.generate(60, 1))
                .withLoads(Loads.SINE)
                .simulate("f1")
                .next()
                .truth();
        SimulatedStep step = Scenario.of(RadialFeeders.generateOrRead("unbalanced:60", 1))
                .withLoads(Loads.SINE)
                .simulate("f1")
                .next();
        DoubleSummaryStatistics phases = IntStream.range(3 * 59, 3 * 60)
                .mapToDouble(terminal -> step.truth().atTerminal(terminal).vmPu())
                .summaryStatistics();

        assertThat(phases.getAverage()).isCloseTo(twin.vmPu(59), within(0.003));
        assertThat(phases.getMax() - phases.getMin()).isGreaterThan(0.001);
    }

    private static List<Phase> phasesRead(SimulatedStep step, String bus) {
        return step.phaseReadings().stream()
                .filter(each -> each.reading().point().equals(Point.atBus(bus, Quantity.VM_PU)))
                .map(PhaseReading::phase)
                .toList();
    }

    private static double value(SimulatedStep step, Point point, Phase phase) {
        return step.phaseReadings().stream()
                .filter(each -> each.reading().point().equals(point) && each.phase() == phase)
                .findFirst()
                .orElseThrow()
                .reading()
                .value();
    }
}

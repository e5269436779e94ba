package io.gridgauge.simulator.internal.errors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.PowerFlow;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.simulator.internal.TrueState;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.simulator.internal.sensors.MeterPoint;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each error is in the file or the readings, at the place and of the size that its record gives. */
class PlantedErrorsTest {
    private static final Scenario BUS_33 =
            Scenario.of(NetworkFiles.read("case33bw")).withSensors(Sensors.atRandom(1));
    private static final Scenario TOWN =
            Scenario.of(RadialFeeders.generateOrRead("town", 1)).withSensors(Sensors.atRandom(1));

    @Test
    void aWrongFileChangesNoReading() {
        Scenario wrong = withErrors(TOWN, "impedance,lengths,ratios,magnetising,wiring,missing_load");

        assertThat(wrong.filed()).isNotEqualTo(TOWN.network());
        assertThat(readings(wrong, 5)).isEqualTo(readings(TOWN, 5));
        assertThat(TOWN.filed()).isEqualTo(TOWN.network());
    }

    /** Line 1 has 0.0922 ohms, and the base is 12.66² / 10 ohms. */
    @Test
    void linesThatAreAQuarterLongerAreFiledAtFourFifths() {
        Scenario wrong = withErrors(BUS_33, "impedance=0.25");

        assertThat(wrong.filed().branches().get(0).section().series().re() * 16.02756)
                .isCloseTo(0.07376, within(1e-9));
        assertThat(errors(wrong))
                .hasSize(37)
                .allSatisfy(error -> assertThat(error.actual()).isCloseTo(1.25, within(1e-12)));
    }

    @Test
    void halfOfTheTransformersStandWholeTapsFromTheFile() {
        Scenario wrong = withErrors(TOWN, "ratios");
        Network filed = wrong.filed();

        assertThat(errors(wrong)).hasSize(3).allSatisfy(error -> {
            var transformer = (Branch.Transformer) filed.branches().get(filed.branchIndex(error.element()));
            assertThat(transformer.fromRatio()).isEqualTo(error.filed());
            assertThat(Math.round(1000 * error.actual() / error.filed())).isIn(950L, 975L, 1025L, 1050L);
        });
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void aMisfiledLateralIsOneBranchAndLeavesEveryBusLive(long seed) {
        Scenario wrong = withErrors(BUS_33, "wiring").withSeed(seed);
        List<Branch> moved = new ArrayList<>(wrong.filed().branches());
        moved.removeAll(BUS_33.network().branches());

        assertThat(moved)
                .extracting(Branch::id)
                .containsExactly(errors(wrong).get(0).element());
        assertThat(PowerFlow.of(wrong.filed()).buses()).hasSize(33).allMatch(bus -> bus.vmPu() > 0.7);
    }

    @Test
    void aMissingLoadDrawsPowerAtABusThatIsFiledAsEmpty() {
        Scenario wrong = withErrors(BUS_33, "missing_load");
        int bus = wrong.network().busIndex(errors(wrong).get(0).element());

        assertThat(wrong.filed().nameplate(bus).connected()).isFalse();
        assertThat(wrong.simulate("f1").next().truth().pMw(bus)).isLessThan(-0.01);
    }

    @Test
    void offsetsOutlastAveragingAndKeepTheClassButForTheBiasedMeter() {
        Scenario wrong = withErrors(BUS_33, "offsets=0.8,biased_meter")
                .withSensors(Sensors.atRandom(1).withSamples(400));
        SimulatedStep step = wrong.simulate("f1").next();
        Map<Point, Double> meanSigmas = step.readings().stream()
                .collect(Collectors.groupingBy(
                        Reading::point,
                        Collectors.averagingDouble(
                                each -> (each.value() - step.truth().valueAt(MeterPoint.of(PhaseReading.of(each))))
                                        / each.sigma())));

        assertThat(step.readings())
                .hasSize(99 * 400)
                .allMatch(each -> each.time().isBefore(step.time().plusSeconds(900)));
        assertThat(Math.abs(meanSigmas.remove(Point.atBus(errors(wrong).get(0).element(), Quantity.VM_PU))))
                .isCloseTo(5, within(0.4));
        assertThat(meanSigmas.values()).allMatch(mean -> Math.abs(mean) < 1.55);
        assertThat(meanSigmas.values().stream().collect(Collectors.averagingDouble(mean -> mean * mean)))
                .isCloseTo(0.64, within(0.15));
    }

    @Test
    void smartMetersDeliverTheRestOfYesterdayAtSix() {
        Sensors live = Sensors.atFixedBuses(0.3);
        List<SimulatedStep> steps =
                BUS_33.withSensors(live.withSmartMeters(1)).simulate("f1").take(96 + 25);
        List<Reading> atSix = steps.get(96 + 24).readings();

        assertThat(steps.subList(0, 96 + 24).stream().flatMap(step -> step.readings().stream()))
                .isEqualTo(readings(BUS_33.withSensors(live), 96 + 24));
        assertThat(atSix.stream()
                        .filter(each -> each.time().isBefore(steps.get(96).time())))
                .hasSize(96 * 23 * 3);
    }

    @Test
    void weeklyLoadsDifferAtSundayNoon() {
        List<SimulatedStep> week = BUS_33.withLoads(Loads.WEEKLY).simulate("f1").take(7 * 96);
        TrueState friday = week.get(4 * 96 + 52).truth();
        TrueState sunday = week.get(6 * 96 + 52).truth();

        assertThat(IntStream.range(1, 33).filter(bus -> sunday.qMvar(bus) / friday.qMvar(bus) > 1.2))
                .hasSizeGreaterThan(5);
        assertThat(IntStream.range(1, 33).filter(bus -> sunday.qMvar(bus) / friday.qMvar(bus) < 0.6))
                .hasSizeGreaterThan(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exchange", "capacitor", "regulator", "fuse"})
    void anEventChangesTheVoltagesWhileItLastsAndIsNotReported(String kind) {
        List<SimulatedStep> normal = TOWN.simulate("f1").take(3);
        List<SimulatedStep> changed =
                withEvents(TOWN, kind + "@1-2").simulate("f1").take(3);

        assertThat(largestVoltageChange(normal.get(0), changed.get(0))).isZero();
        assertThat(largestVoltageChange(normal.get(1), changed.get(1))).isGreaterThan(2e-4);
        assertThat(largestVoltageChange(normal.get(2), changed.get(2))).isLessThan(1e-8);
        assertThat(changed).allMatch(step -> statuses(step).isEmpty());
    }

    @Test
    void theMetersBeyondABlownFuseReadNoVoltage() {
        Scenario blown = withEvents(BUS_33, "fuse@0");
        Network network = blown.network();
        String beyond = network.branches()
                .get(network.branchIndex(errors(blown).get(0).element()))
                .to();

        assertThat(readings(blown, 1))
                .filteredOn(each -> each.point().equals(Point.atBus(beyond, Quantity.VM_PU)))
                .singleElement()
                .matches(each -> each.value() < 0.02);
    }

    @ParameterizedTest
    @CsvSource({"status,true", "island,false"})
    void aBranchIsReportedOpenAndEveryBusStaysLive(String kind, boolean carriesPower) {
        List<SimulatedStep> steps =
                withEvents(TOWN, kind + "@0-1").simulate("f1").take(2);
        TrueState truth = steps.get(0).truth();
        String id = ((Point.Located) statuses(steps.get(0)).get(0).point()).branch();
        Branch branch = TOWN.network().branches().get(TOWN.network().branchIndex(id));

        assertThat(steps.stream().flatMap(step -> statuses(step).stream()))
                .extracting(Reading::value)
                .containsExactly(0.0, 1.0);
        assertThat(IntStream.range(0, TOWN.network().publishedBusCount())).noneMatch(truth::isDead);
        assertThat(truth.valueAt(new MeterPoint(Point.intoBranch(branch.from(), id, Quantity.I_A), Phase.ALL)) > 0)
                .isEqualTo(carriesPower);
    }

    @ParameterizedTest
    @CsvSource({
        "ratios,none,'needs a transformer without a tap changer, and case33bw has none'",
        "wiring=0.5,none,must be a whole number",
        "gremlins,none,unknown error 'gremlins'",
        "none,capacitor,needs a capacitor",
        "none,fuse@9-3,must end after it starts",
        "none,fuse@noon,an event reads"
    })
    void whatCannotBeMadeIsRefusedWithItsCause(String errors, String events, String cause) {
        assertThatThrownBy(() -> withEvents(withErrors(BUS_33, errors), events).simulate("f1"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    private static Scenario withErrors(Scenario scenario, String list) {
        return scenario.withErrors(SteadyErrors.parse(list));
    }

    private static Scenario withEvents(Scenario scenario, String list) {
        return scenario.withEvents(Event.parse(list));
    }

    private static List<PlantedError> errors(Scenario scenario) {
        return scenario.simulate("f1").errors();
    }

    private static List<Reading> readings(Scenario scenario, int steps) {
        return scenario.simulate("f1").take(steps).stream()
                .flatMap(step -> step.readings().stream())
                .toList();
    }

    private static List<Reading> statuses(SimulatedStep step) {
        return step.readings().stream()
                .filter(each -> ((Point.Located) each.point()).quantity().isTopology())
                .toList();
    }

    private static double largestVoltageChange(SimulatedStep one, SimulatedStep other) {
        return IntStream.range(0, one.truth().network().publishedBusCount())
                .mapToDouble(
                        bus -> Math.abs(one.truth().vmPu(bus) - other.truth().vmPu(bus)))
                .max()
                .orElseThrow();
    }
}

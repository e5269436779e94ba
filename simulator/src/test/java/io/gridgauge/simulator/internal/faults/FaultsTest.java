package io.gridgauge.simulator.internal.faults;

import static java.util.function.Function.identity;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FaultsTest {
    private static final int STEPS = 2000;
    private static final Scenario HEALTHY =
            Scenario.of(RadialFeeders.generate(8, 1)).withSensors(Sensors.atRandom(1));
    private static final List<Reading> HEALTHY_READINGS = readings(run("none"));

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SWITCHING")
    void aFaultBefallsItsShareOfTheReadings(Fault fault) {
        List<FaultyReading> faults = faults(run(fault.label() + "=0.2"));

        assertThat(faults).allMatch(faulty -> faulty.fault() == fault);
        assertThat((double) faults.size() / HEALTHY_READINGS.size()).isCloseTo(0.2, within(0.06));
    }

    @Test
    void theRecordedFaultsAreExactlyTheReadingsThatDifferFromHealthyOnes() {
        List<SimulatedStep> steps = run("spikes,stuck,drift");
        Set<Reading> healthy = Set.copyOf(HEALTHY_READINGS);

        assertThat(readings(steps).stream().filter(reading -> !healthy.contains(reading)))
                .isEqualTo(faults(steps).stream().map(FaultyReading::reading).toList());
    }

    @Test
    void aSpikeIsOffByTwentySigma() {
        assertThat(faults(run("spikes")))
                .isNotEmpty()
                .allSatisfy(spike -> assertThat(Math.abs(sigmasOff(spike))).isCloseTo(20, within(1e-6)));
    }

    @Test
    void aDriftGrowsByHalfASigmaAStep() {
        List<FaultyReading> faults = faults(run("drift=1"));
        Point sensor = faults.get(0).reading().point();

        assertThat(faults.stream()
                        .filter(faulty -> faulty.reading().point().equals(sensor))
                        .limit(4)
                        .map(faulty -> Math.round(10 * Math.abs(sigmasOff(faulty)))))
                .containsExactly(5L, 10L, 15L, 20L);
    }

    @Test
    void aStuckSensorRepeatsItsLastValue() {
        Map<Point, Double> last = new HashMap<>();
        for (SimulatedStep step : run("stuck=0.1")) {
            step.faults()
                    .forEach(faulty -> assertThat(faulty.reading().value())
                            .isEqualTo(last.get(faulty.reading().point())));
            step.readings().forEach(reading -> last.put(reading.point(), reading.value()));
        }
    }

    @Test
    void everyReadingArrivesOnceButForTheLostAndTheDuplicated() {
        List<SimulatedStep> steps = run("outages,delays,duplicates");
        Map<Reading, Long> arrivals = readings(steps).stream().collect(groupingBy(identity(), counting()));
        for (FaultyReading faulty : faults(steps)) {
            long missing = faulty.fault() == Fault.OUTAGES ? 1 : faulty.fault() == Fault.DUPLICATES ? -1 : 0;
            arrivals.merge(faulty.reading(), missing, Long::sum);
        }

        int stillUnderWay = 8 * 8 * 3;
        assertThat(HEALTHY_READINGS.subList(0, HEALTHY_READINGS.size() - stillUnderWay))
                .allMatch(reading -> arrivals.get(reading) == 1);
    }

    @Test
    void aDelayedReadingKeepsItsTimeAndComesWithinEightSteps() {
        assertThat(run("delays=1").stream()
                        .flatMap(step -> step.readings().stream()
                                .map(reading -> Duration.between(reading.time(), step.time())
                                        .toMinutes()))
                        .distinct())
                .containsExactlyInAnyOrder(15L, 30L, 45L, 60L, 75L, 90L, 105L, 120L);
    }

    @Test
    void theSwitchReadingsTellWhichBusesAreDeadAndTiesFeedMostOfThem() {
        Network network = NetworkFiles.read("case33bw");
        Switching reported = Switching.of(network);
        int tiesClosed = 0;
        for (SimulatedStep step : Scenario.of(network)
                .withFaults(Faults.parse("switching=0.5"))
                .simulate("f1")
                .take(400)) {
            for (Reading reading : step.readings()) {
                if (reading.point() instanceof Point.Located at && at.quantity() == Quantity.CLOSED) {
                    int branch = network.branchIndex(at.branch());
                    reported = reported.withClosed(branch, reading.value() == 1);
                    tiesClosed += reading.value() == 1
                                    && !network.branches().get(branch).closed()
                            ? 1
                            : 0;
                }
            }
            Circuit circuit = Circuit.of(network, reported);
            assertThat(IntStream.range(0, 33)).allMatch(bus -> step.truth().isDead(bus) == (circuit.nodeOf(bus) < 0));
        }
        assertThat(tiesClosed).isGreaterThan(30);
    }

    @Test
    void laterEntriesOfAListWin() {
        Faults faults = Faults.parse("ALL, spikes = 0.5,switching=0");

        assertThat(faults.rate(Fault.SPIKES)).isEqualTo(0.5);
        assertThat(faults.rate(Fault.SWITCHING)).isZero();
        assertThat(faults.rate(Fault.DELAYS)).isEqualTo(0.05);
    }

    @ParameterizedTest
    @CsvSource({"gremlins,unknown fault 'gremlins'", "spikes=2,from 0 to 1", "spikes=2%,must be a number"})
    void aBadListIsRefusedWithItsCause(String list, String cause) {
        assertThatThrownBy(() -> Faults.parse(list))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    private static double sigmasOff(FaultyReading faulty) {
        return (faulty.reading().value() - faulty.healthyValue())
                / faulty.reading().sigma();
    }

    private static List<SimulatedStep> run(String faults) {
        return HEALTHY.withFaults(Faults.parse(faults)).simulate("f1").take(STEPS);
    }

    private static List<Reading> readings(List<SimulatedStep> steps) {
        return steps.stream().flatMap(step -> step.readings().stream()).toList();
    }

    private static List<FaultyReading> faults(List<SimulatedStep> steps) {
        return steps.stream().flatMap(step -> step.faults().stream()).toList();
    }
}

package io.gridgauge.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FeederEstimatorTest {
    /** a ── b ── c ── d */
    private static final String CHAIN = """
            gridgauge-feeder 1
            network chain base_mva=10
            bus a kv=10
            bus b kv=10
            bus c kv=10
            bus d kv=10
            line ab a b r_ohm=0.1 x_ohm=0.2
            line bc b c r_ohm=0.1 x_ohm=0.2
            line cd c d r_ohm=0.1 x_ohm=0.2
            source a
            load b p_mw=1 q_mvar=0.3
            load c p_mw=1 q_mvar=0.3
            load d p_mw=1 q_mvar=0.3
            """;

    /** The same chain on another base, with a new bus e first in the file. */
    private static final String EXTENDED = CHAIN.replace("base_mva=10", "base_mva=1\nbus e kv=10")
            + "line be b e r_ohm=0.1 x_ohm=0.2\nload e p_mw=0.1\n";

    private static final Instant START = Instant.parse("2025-06-02T00:00:00Z");
    private static final Settings SETTINGS = Settings.DEFAULTS.withWindow(6);

    private final List<Estimate> estimates = new ArrayList<>();
    private final Random random = new Random(1);

    @ParameterizedTest
    @EnumSource(Method.class)
    void noEstimateDependsOnLaterReadings(Method method) {
        Feeder feeder = feeder(CHAIN, SETTINGS.withMethod(method).withGrace(Duration.ofMinutes(40)));
        List<Reading> past = steps(0, 9, -1);
        List<Reading> withFuture = new ArrayList<>(past);
        withFuture.addAll(steps(9, 14, -2));
        assertThat(run(feeder, withFuture).subList(0, 9)).isEqualTo(run(feeder, past));
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aRestoredEstimatorGoesOnBitForBitFromAnyCall(Method method) {
        Feeder feeder = feeder(CHAIN, SETTINGS.withMethod(method));
        List<Reading> readings = steps(0, 8, -1);
        readings.add(reading(5, Point.atBus("d", Quantity.VM_KV), 9.9));
        readings.add(reading(8, Point.ofBranch("cd", Quantity.CLOSED), 0));
        readings.addAll(steps(11, 13, -1));
        readings.addAll(steps(40, 42, -1));
        FeederEstimator estimator = new FeederEstimator(feeder);
        for (Reading reading : readings) {
            estimator.accept(reading, estimates::add);
            estimator = FeederEstimator.restore(feeder, estimator.checkpoint());
        }
        estimator.closeOpenSteps(estimates::add);
        assertThat(estimates).hasSize(15).isEqualTo(run(feeder, readings));
        assertThat(estimates).extracting(each -> each.solver().status()).doesNotContain(Status.FAILED);
    }

    @Test
    void aStepWhoseGraceIsOverCanBeClosedWhileTheNextStaysOpen() {
        FeederEstimator estimator = new FeederEstimator(feeder(CHAIN, SETTINGS));
        feed(estimator, steps(0, 2, -1));
        assertThat(estimator.nextClosing()).contains(START.plusSeconds(960));
        estimator.closeStepsEndedBy(START.plusSeconds(959), estimates::add);
        assertThat(estimates).isEmpty();
        estimator.closeStepsEndedBy(START.plusSeconds(960), estimates::add);
        assertThat(estimates).extracting(Estimate::time).containsExactly(START);
        assertThat(estimator.nextClosing()).contains(START.plusSeconds(1860)).isEqualTo(estimator.openUntil());
    }

    @Test
    void anEmptyStepIsAPredictionMarkedAsOne() {
        List<Reading> readings = steps(0, 5, -2);
        readings.addAll(steps(6, 7, -2));
        Estimate empty = run(feeder(CHAIN, SETTINGS), readings).get(5);
        assertThat(empty.solver().status()).isEqualTo(Status.PREDICTED);
        assertThat(empty.dataAvailable()).isZero();
        assertThat(empty.bus("c").basis()).isEqualTo(Basis.INFERRED);
        assertThat(empty.bus("c").pMw()).isCloseTo(-2, within(0.3));
    }

    @Test
    void aLateReadingImprovesLaterEstimates() {
        List<Reading> readings = new ArrayList<>();
        for (int step = 0; step < 12; step++) {
            readings.add(reading(step, Point.atBus("a", Quantity.VM_PU), 1 + 1e-3 * random.nextGaussian()));
            if (step >= 3) {
                readings.add(reading(step - 3, Point.atBus("d", Quantity.P_MW), -2 + 0.02 * random.nextGaussian()));
            }
        }
        Estimate last = run(feeder(CHAIN, SETTINGS), readings).get(11);
        assertThat(last.bus("d").basis()).isEqualTo(Basis.INFERRED);
        assertThat(last.bus("d").pMw()).as("the nameplate is -1").isCloseTo(-2, within(0.4));
    }

    @Test
    void aChangedNetworkKeepsWhatWasLearntAndWhatWasWaiting() {
        FeederEstimator estimator = new FeederEstimator(feeder(CHAIN, SETTINGS));
        feed(estimator, steps(0, 20, -2));
        estimator = estimator.reconfigured(feeder(EXTENDED, SETTINGS.withWindow(4)));
        feed(estimator, List.of(reading(20, Point.atBus("a", Quantity.VM_PU), 1)));
        estimator.closeOpenSteps(estimates::add);

        assertThat(estimates).hasSize(21).extracting(Estimate::time).doesNotHaveDuplicates();
        assertThat(estimates.get(19).bus("c").basis()).isEqualTo(Basis.MEASURED);
        assertThat(estimates.get(19).bus("c").pMw()).isCloseTo(-2, within(0.1));
        assertThat(estimates.get(20).bus("c").pMw())
                .as("unread; the nameplate is -1")
                .isCloseTo(-2, within(0.3));
        assertThat(estimates.get(20).buses()).hasSize(5);
    }

    @Test
    void aChangedNetworkKeepsSwitchStatesAndStillKnowsDuplicates() {
        FeederEstimator estimator = new FeederEstimator(feeder(CHAIN, SETTINGS));
        List<Reading> readings = withoutBusD(steps(0, 3, -1));
        readings.add(0, reading(0, Point.ofBranch("cd", Quantity.CLOSED), 0));
        feed(estimator, readings);
        estimator.closeOpenSteps(estimates::add);
        estimator = estimator.reconfigured(feeder(EXTENDED, SETTINGS));
        List<Reading> duplicates = new ArrayList<>();
        for (Reading reading : readings) {
            estimator.accept(reading, new FeederEstimator.Listener() {
                @Override
                public void onEstimate(Estimate estimate) {}

                @Override
                public void onDuplicate(Reading repeated) {
                    duplicates.add(repeated);
                }
            });
        }
        feed(estimator, withoutBusD(steps(3, 4, -1)));
        estimator.closeOpenSteps(estimates::add);

        assertThat(duplicates).isEqualTo(readings);
        assertThat(estimates.get(3).bus("d").basis()).isEqualTo(Basis.DEAD);
    }

    @Test
    void aNewStepLengthStartsAfterTheLastPublishedStep() {
        FeederEstimator estimator = new FeederEstimator(feeder(CHAIN, SETTINGS));
        feed(estimator, steps(0, 3, -1));
        estimator.closeOpenSteps(estimates::add);
        estimator = estimator.reconfigured(feeder(CHAIN, Settings.ofStep(Duration.ofMinutes(30))));
        feed(estimator, steps(4, 8, -1));
        estimator.closeOpenSteps(estimates::add);
        assertThat(estimates)
                .extracting(each -> Duration.between(START, each.time()).toMinutes())
                .containsExactly(0L, 15L, 30L, 60L, 90L);
    }

    @Test
    void aStepPublishedFromAWrongFirstTimeIsNotPublishedAgain() {
        FeederEstimator estimator = new FeederEstimator(feeder(CHAIN, SETTINGS));
        estimator.accept(reading(4, Point.atBus("a", Quantity.VM_PU), 1), estimates::add);
        estimator.closeOpenSteps(estimates::add);
        feed(estimator, steps(0, 6, -1));
        estimator.closeOpenSteps(estimates::add);
        assertThat(estimates)
                .extracting(each -> Duration.between(START, each.time()).toMinutes() / 15)
                .containsExactly(4L, 0L, 1L, 2L, 3L, 5L);
    }

    @Test
    void aFeederThatRecoversFromAWrongClockKeepsWhatItLearnt() {
        FeederEstimator estimator = new FeederEstimator(feeder(CHAIN, SETTINGS));
        feed(estimator, steps(0, 20, -2));
        feed(estimator, steps(212, 215, -2));
        for (int step = 23; step < 26; step++) {
            feed(estimator, steps(step, step + 1, -2).subList(0, 5));
        }
        estimator.closeOpenSteps(estimates::add);

        Estimate last = estimates.get(estimates.size() - 1);
        assertThat(estimates).extracting(Estimate::time).doesNotHaveDuplicates();
        assertThat(last.time()).isEqualTo(START.plusSeconds(900 * 25));
        assertThat(last.bus("d").pMw()).as("unread; the nameplate is -1").isCloseTo(-2, within(0.2));
    }

    @Test
    void aPointMapThatDoesNotFitTheNetworkIsRefusedByTag() {
        PointMap points = PointMap.of(List.of(PointMap.Entry.of("T1", Point.atBus("z", Quantity.P_MW))));
        assertThatThrownBy(() -> new Feeder("f", FeederFile.parse(CHAIN, "chain"), SETTINGS, points))
                .isInstanceOf(InputException.class)
                .hasMessage("the point map's tag 'T1': the network has no bus 'z'");
    }

    private static Feeder feeder(String network, Settings settings) {
        return new Feeder("f", FeederFile.parse(network, "chain"), settings);
    }

    private static Reading reading(int step, Point point, double value) {
        return Reading.of(START.plusSeconds(900L * step), "f", point, value);
    }

    /** The source's voltage and every load, with 1% noise. */
    private List<Reading> steps(int from, int to, double mw) {
        List<Reading> readings = new ArrayList<>();
        for (int step = from; step < to; step++) {
            readings.add(reading(step, Point.atBus("a", Quantity.VM_PU), 1 + 0.01 * random.nextGaussian()));
            for (String bus : List.of("b", "c", "d")) {
                double p = mw * (1 + 0.01 * random.nextGaussian());
                readings.add(reading(step, Point.atBus(bus, Quantity.P_MW), p));
                readings.add(reading(step, Point.atBus(bus, Quantity.Q_MVAR), 0.3 * p));
            }
        }
        return readings;
    }

    /** A load that went on drawing power would overrule the report that its line is open. */
    private static List<Reading> withoutBusD(List<Reading> readings) {
        readings.removeIf(reading -> List.of(Point.atBus("d", Quantity.P_MW), Point.atBus("d", Quantity.Q_MVAR))
                .contains(reading.point()));
        return readings;
    }

    private void feed(FeederEstimator estimator, List<Reading> readings) {
        readings.forEach(reading -> estimator.accept(reading, estimates::add));
    }

    private static List<Estimate> run(Feeder feeder, List<Reading> readings) {
        FeederEstimator estimator = new FeederEstimator(feeder);
        List<Estimate> published = new ArrayList<>();
        readings.forEach(reading -> estimator.accept(reading, published::add));
        estimator.closeOpenSteps(published::add);
        return published;
    }
}

package io.gridgauge.simulator.field;

import static io.gridgauge.simulator.field.Field.FEEDER;
import static io.gridgauge.simulator.field.Field.reading;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Warning;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.simulator.internal.Simulation;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** Readings, or a model, so wrong that the estimator must say so. */
class GrossErrorTest {
    private static final Network CASE_33 = NetworkFiles.read("case33bw");

    /** a -(tap)- b --- c --- d */
    private static final String SUBSTATION = """
            source a
            transformer t a b r_pu=0.005 x_pu=0.06 tap_step_percent=1.25 tap=%d
            line bc b c r_pu=0.04 x_pu=0.03
            line cd c d r_pu=0.04 x_pu=0.03
            load b p_mw=1 q_mvar=0.3
            load c p_mw=1 q_mvar=0.3
            load d p_mw=1 q_mvar=0.3
            """;

    private final Simulation simulation = fullyRead(CASE_33);

    @ForBothAcMethods
    void loadsSentAsPositiveAreNamedAsAWrongSign(Method method) {
        assertWarnedOfThenRecovers(
                method,
                Warning.Kind.WRONG_SIGN,
                at -> at.quantity() != Quantity.VM_PU && !at.bus().equals("1"),
                -1);
    }

    @ForBothAcMethods
    void kilowattsSentAsMegawattsAreNamedAsAWrongUnit(Method method) {
        assertWarnedOfThenRecovers(method, Warning.Kind.WRONG_UNIT, at -> at.quantity() != Quantity.VM_PU, 1000);
    }

    @ForBothAcMethods
    void voltsSentAsPerUnitAreNamedAsAWrongUnit(Method method) {
        assertWarnedOfThenRecovers(method, Warning.Kind.WRONG_UNIT, at -> at.quantity() == Quantity.VM_PU, 12_660);
    }

    @ForBothAcMethods
    void aHealthyFeederWithPvGivesNoWarningAllDay(Method method) {
        Field field = new Field(method, CASE_33);

        assertThat(simulation.take(96))
                .allSatisfy(step ->
                        assertThat(field.step(step.readings()).warnings()).isEmpty());
    }

    @ForBothAcMethods
    void oneWildReadingIsNamedAndLeftOut(Method method) {
        Field field = afterHealthySteps(method);
        Point wild = Point.atBus("18", Quantity.P_MW);
        SimulatedStep step = simulation.next();

        Estimate estimate = field.step(step.readings().stream()
                .map(reading -> reading.point().equals(wild) ? reading.withValue(1e9) : reading)
                .toList());

        assertThat(estimate.suspects()).extracting(Suspect::point).anyMatch(wild::equals);
        assertAccurate(estimate, step);
        assertNextStepIsAccurate(field);
    }

    @ForBothAcMethods
    void stepsFullOfWildReadingsAreNeverQuietAndDoNotOutlastThem(Method method) {
        Field field = afterHealthySteps(method);
        SplittableRandom random = new SplittableRandom(1);

        for (double size : new double[] {1, 30, 1e6, 1e9}) {
            Estimate estimate = field.step(simulation.next().readings().stream()
                    .map(reading -> reading.withValue(size * random.nextDouble()))
                    .toList());
            boolean quiet = estimate.solver().status() == SolverReport.Status.CONVERGED
                    && estimate.suspects().isEmpty()
                    && estimate.warnings().isEmpty();
            assertThat(quiet).as("silence about values up to %s", size).isFalse();
        }

        assertNextStepIsAccurate(field);
    }

    @ForBothAcMethods
    void aTapTwoStepsFromTheModelsIsReportedUntilItsPositionIsSent(Method method) {
        Simulation truth = fullyRead(Field.network("abcd", SUBSTATION.formatted(2)));
        Field field = new Field(method, "abcd", SUBSTATION.formatted(0));

        truth.take(24).forEach(step -> field.step(step.readings()));
        assertThat(truth.take(96))
                .allSatisfy(step -> assertThat(field.step(step.readings()).warnings())
                        .extracting(Warning::kind)
                        .contains(Warning.Kind.MODEL_MISMATCH));

        truth.next();
        field.step(reading(Point.ofBranch("t", Quantity.TAP), 2));
        truth.take(48).forEach(step -> field.step(step.readings()));
        assertThat(field.step(truth.next().readings()).warnings()).isEmpty();
    }

    private void assertWarnedOfThenRecovers(
            Method method, Warning.Kind kind, Predicate<Point.Located> affected, double factor) {
        Field field = new Field(method, CASE_33);
        for (SimulatedStep step : simulation.take(12)) {
            Estimate estimate = field.step(step.readings().stream()
                    .map(reading -> affected.test((Point.Located) reading.point())
                            ? reading.withValue(factor * reading.value()).withSigma(Math.abs(factor) * reading.sigma())
                            : reading)
                    .toList());
            assertThat(estimate.warnings())
                    .as("the warnings at %s", estimate.time())
                    .extracting(Warning::kind)
                    .contains(kind);
        }
        assertNextStepIsAccurate(field);
    }

    private Field afterHealthySteps(Method method) {
        Field field = new Field(method, CASE_33);
        simulation.take(12).forEach(step -> field.step(step.readings()));
        return field;
    }

    private void assertNextStepIsAccurate(Field field) {
        SimulatedStep step = simulation.next();
        assertAccurate(field.step(step.readings()), step);
    }

    /** The mean of 33 voltages with 1% noise is good to 0.17%, and powers read to 1% have an NMSE of 1e-4. */
    private static void assertAccurate(Estimate estimate, SimulatedStep step) {
        Score score = new Score();
        score.add(estimate, step.truth());
        assertThat(estimate.solver().status()).isEqualTo(SolverReport.Status.CONVERGED);
        assertThat(score.voltageMapePercent()).isLessThan(0.6);
        assertThat(score.powerNmse()).isLessThan(2e-3);
    }

    private static Simulation fullyRead(Network network) {
        return Scenario.of(network).withSensors(Sensors.atRandom(1)).simulate(FEEDER);
    }
}

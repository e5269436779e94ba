package io.gridgauge.simulator.internal.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Settings;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.Trial;
import io.gridgauge.simulator.internal.errors.Event;
import io.gridgauge.simulator.internal.errors.SteadyErrors;
import io.gridgauge.simulator.internal.sensors.Sensors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A third of the buses are read and no line is, so the other loads can pass for almost any error. */
class FewMetersTest {
    private static final int DAY = AccuracyCase.STEPS_PER_DAY;
    private static final int WEEK = 7 * DAY;

    /** Of one class, a steady error is no worse than noise, once it is learnt. */
    @ParameterizedTest
    @ValueSource(longs = {3, 9, 11, 14})
    void theErrorsOfUnreadLoadsAreNotLearntAsOffsets(long seed) {
        Trial steady = new Trial(scenario(seed).withErrors(SteadyErrors.parse("offsets")), Settings.DEFAULTS);

        Score score = steady.skip(WEEK).score(3 * DAY);

        assertThat(score.voltageMapePercent()).as("less than half of the class").isLessThan(0.1);
        assertThat(score.voltageCoverage()).isGreaterThan(0.9);
        assertThat(steady.findings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(longs = {5, 9})
    void aTieThatOnlyShiftsTheVoltmetersIsFound(long seed) {
        Trial trial = new Trial(scenario(seed).withEvents(Event.parse("exchange@" + WEEK)), Settings.DEFAULTS);

        trial.skip(WEEK + DAY / 2);

        assertThat(trial.estimator().findings())
                .extracting(Finding::element)
                .hasSize(2)
                .contains(trial.errors().get(0).element());
    }

    @ParameterizedTest
    @ValueSource(longs = {5, 6, 7, 12})
    void anExchangeThatEndsLeavesNoFinding(long seed) {
        Scenario scenario = scenario(seed).withEvents(Event.parse("exchange@" + 5 * DAY + "-" + WEEK));
        Trial trial = new Trial(scenario, Settings.DEFAULTS);

        assertThat(trial.skip(WEEK).estimator().findings()).isNotEmpty();
        assertThat(trial.skip(DAY / 2).estimator().findings()).isEmpty();
    }

    private static Scenario scenario(long seed) {
        return AccuracyCase.named("right")
                .get(0)
                .scenario(seed)
                .withSensors(Sensors.atFixedBuses(0.33).withVoltageNoise(0.002));
    }
}

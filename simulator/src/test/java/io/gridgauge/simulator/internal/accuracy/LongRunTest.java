package io.gridgauge.simulator.internal.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Settings;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.Stretch;
import io.gridgauge.simulator.internal.Trial;
import io.gridgauge.simulator.internal.errors.Event;
import io.gridgauge.simulator.internal.faults.Faults;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Calibration feeds on its own results, so only a long run shows that it does not run away. */
class LongRunTest {
    private static final int STRETCH = 2_000;

    @Test
    void twentyThousandStepsWithAWrongFileAndFaultsStayAccurateAndBounded() {
        Scenario scenario = AccuracyCase.named("everything")
                .get(0)
                .scenario(1)
                .withFaults(Faults.ALL)
                .withEvents(Event.parse("exchange@4500-4800,capacitor@6500-6800,regulator@8500-8800,fuse@10500-10550,"
                        + "status@12500-12550,island@14500-14550"));
        Trial trial = new Trial(scenario, Settings.DEFAULTS);

        List<Stretch> stretches =
                Stream.generate(() -> Stretch.run(trial, STRETCH)).limit(10).toList();

        // The second stretch has learnt the file, and neither it nor the last two have events. Drifting meters
        // make stretches differ by a factor of two, so the bounds catch a runaway and nothing finer.
        Stretch learnt = stretches.get(1);
        SoftAssertions softly = new SoftAssertions();
        softly.assertThat(stretches)
                .extracting(each -> each.score().voltageMapePercent())
                .as("|v| errors")
                .allMatch(error -> error < 0.4);
        softly.assertThat(stretches)
                .extracting(each -> each.score().voltageCoverage())
                .as("coverage")
                .allMatch(share -> share > 0.85);
        softly.assertThat(stretches)
                .extracting(Stretch::unsolvedSteps)
                .as("unsolved steps")
                .allMatch(steps -> steps < STRETCH / 100);
        for (Stretch late : stretches.subList(8, 10)) {
            softly.assertThat(late.score().voltageMapePercent())
                    .as("late |v| error")
                    .isLessThan(2 * learnt.score().voltageMapePercent());
            softly.assertThat(late.score().powerNmse())
                    .as("late p,q error")
                    .isLessThan(2 * learnt.score().powerNmse());
            softly.assertThat((double) late.stateBytes())
                    .as("late state")
                    .isLessThan(1.2 * (double) learnt.stateBytes());
        }
        softly.assertAll();
    }

    /** Failing meters must neither shift the level that all voltmeters share, nor drive a ratio and an offset apart. */
    @ParameterizedTest
    @CsvSource({"everything,spikes,5,0.85", "right-town,drift,2,0.75"})
    void weeksOfFailingMetersDoNotCarryTheVoltagesAway(String name, String faults, long seed, double inBand) {
        Scenario scenario = AccuracyCase.named(name).get(0).scenario(seed).withFaults(Faults.parse(faults));

        Score score = new Trial(scenario, Settings.DEFAULTS).skip(STRETCH).score(STRETCH);

        assertThat(score.voltageMapePercent()).isLessThan(0.3);
        assertThat(score.voltageCoverage()).isGreaterThan(inBand);
    }

    /** The head's meter says the same of their sum in every step, which must not make each of them certain. */
    @Test
    void customersWhoAreNeverReadKeepTheirBandsForWeeks() {
        Trial trial = new Trial(AccuracyCase.named("right").get(0).scenario(1), Settings.DEFAULTS);

        assertThat(trial.skip(STRETCH).score(STRETCH / 4).powerCoverage()).isBetween(0.93, 0.995);
    }
}

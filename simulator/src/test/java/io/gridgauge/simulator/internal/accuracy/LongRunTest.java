package io.gridgauge.simulator.internal.accuracy;

import io.gridgauge.estimation.Settings;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Stretch;
import io.gridgauge.simulator.internal.Trial;
import io.gridgauge.simulator.internal.errors.Event;
import io.gridgauge.simulator.internal.faults.Faults;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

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
                .allMatch(error -> error < 0.5);
        softly.assertThat(stretches)
                .extracting(Stretch::unsolvedSteps)
                .as("unsolved steps")
                .allMatch(steps -> steps < STRETCH / 100);
        for (Stretch late : stretches.subList(8, 10)) {
            softly.assertThat(late.score().voltageMapePercent())
                    .as("late |v| error")
                    .isLessThan(2.5 * learnt.score().voltageMapePercent());
            softly.assertThat(late.score().powerNmse())
                    .as("late p,q error")
                    .isLessThan(4 * learnt.score().powerNmse());
            softly.assertThat(late.score().voltageCoverage())
                    .as("late coverage")
                    .isGreaterThan(0.7);
            softly.assertThat((double) late.stateBytes())
                    .as("late state")
                    .isLessThan(1.2 * (double) learnt.stateBytes());
        }
        softly.assertAll();
    }
}

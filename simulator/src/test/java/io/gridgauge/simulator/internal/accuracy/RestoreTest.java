package io.gridgauge.simulator.internal.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.Settings;
import io.gridgauge.simulator.internal.Simulation;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** All that is learnt must be in the checkpoint, or a restart would change the results. */
class RestoreTest {
    private static final int STEPS = 320;

    @ParameterizedTest
    @ValueSource(strings = {"everything", "wiring", "wiring-late", "missing-load", "exchange", "island", "wrong-phase"})
    void restoringEveryFewStepsChangesNoBit(String name) {
        assertThat(run(name, 3)).containsExactlyElementsOf(run(name, STEPS));
    }

    private static List<Object> run(String name, int stepsPerRestore) {
        Simulation simulation = AccuracyCase.named(name).get(0).scenario(1).simulate("f");
        Feeder feeder = new Feeder("f", simulation.filed(), Settings.DEFAULTS);
        List<Object> published = new ArrayList<>();
        FeederEstimator.Listener listener = new FeederEstimator.Listener() {
            @Override
            public void onEstimate(Estimate estimate) {
                published.add(estimate);
            }

            @Override
            public void onPhases(PhaseEstimate estimate) {
                published.add(estimate);
            }

            @Override
            public void onFinding(Finding finding) {
                published.add(finding);
            }
        };
        FeederEstimator estimator = new FeederEstimator(feeder);
        for (int step = 1; step <= STEPS; step++) {
            for (var reading : simulation.next().phaseReadings()) {
                estimator.accept(reading, listener);
            }
            if (step % stepsPerRestore == 0) {
                estimator = FeederEstimator.restore(feeder, estimator.checkpoint());
            }
        }
        return published;
    }
}

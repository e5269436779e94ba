package io.gridgauge.simulator.internal;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Settings;
import java.time.Instant;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** An estimator fed by a simulation, with each estimate set beside the step that it is of. */
public final class Trial {
    private static final String FEEDER = "f1";

    private final Simulation simulation;
    private final FeederEstimator estimator;
    private final NavigableMap<Instant, SimulatedStep> unestimated = new TreeMap<>();

    public Trial(Scenario scenario, Settings settings) {
        simulation = scenario.withStep(settings.step()).simulate(FEEDER);
        estimator = new FeederEstimator(new Feeder(FEEDER, scenario.network(), settings));
    }

    public FeederEstimator estimator() {
        return estimator;
    }

    /** Runs so many more steps, and closes the last of them as the end of a file would. */
    public void run(int steps, BiConsumer<Estimate, SimulatedStep> observer) {
        FeederEstimator.Listener listener = estimate -> {
            unestimated.headMap(estimate.time()).clear();
            observer.accept(estimate, unestimated.pollFirstEntry().getValue());
        };
        for (int i = 0; i < steps; i++) {
            SimulatedStep step = simulation.next();
            unestimated.put(step.time(), step);
            step.readings().forEach(reading -> estimator.accept(reading, listener));
        }
        estimator.closeOpenSteps(listener);
    }

    /** Runs so many more steps unobserved, for the estimator to learn from. */
    public Trial skip(int steps) {
        run(steps, (estimate, step) -> {});
        return this;
    }

    /** Runs so many more steps, and scores them. */
    public Score score(int steps) {
        Score score = new Score();
        run(steps, (estimate, step) -> score.add(estimate, step.truth()));
        return score;
    }
}

package io.gridgauge.simulator.internal.accuracy;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Settings;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.simulator.internal.Simulation;
import io.gridgauge.simulator.internal.Trial;
import io.gridgauge.simulator.internal.TrueState;
import io.gridgauge.simulator.internal.errors.PlantedError;
import java.util.ArrayList;
import java.util.List;

/** How one way of estimating does in an {@link AccuracyCase}, pooled over the seeds that are run. */
public final class CaseResult {
    /** The ways that are compared. */
    public enum Variant {
        /** {@code calibrated}, given the true network. */
        TRUTH,
        /** {@code calibrated}, given the file. */
        FILED,
        /** The same, without its tensor stage. */
        NO_TENSOR,
        /** {@link TrackingWls}, given the file. */
        BASELINE
    }

    private final Score score = new Score();
    private final List<Finding> raised = new ArrayList<>();
    private final List<PlantedError> planted = new ArrayList<>();
    private long measurements;
    private long suspects;

    /** Runs the scenario, and scores so many steps after those for learning. */
    public void add(Scenario scenario, Variant variant, int learningSteps, int scoredSteps) {
        if (variant == Variant.BASELINE) {
            addBaseline(scenario, learningSteps, scoredSteps);
            return;
        }
        Trial trial = variant == Variant.TRUTH
                ? Trial.toldTheTruth(scenario, Settings.DEFAULTS)
                : new Trial(scenario, Settings.DEFAULTS.withTensorStage(variant == Variant.FILED));
        trial.skip(learningSteps).run(scoredSteps, (estimate, step) -> {
            score.add(estimate, trial.phases(), step.truth());
            measurements += estimate.measurements().size();
            suspects += estimate.suspects().size();
        });
        trial.findings().stream()
                .filter(finding -> finding.state() == Finding.State.RAISED)
                .forEach(raised::add);
        planted.addAll(trial.errors());
    }

    private void addBaseline(Scenario scenario, int learningSteps, int scoredSteps) {
        Simulation simulation = scenario.simulate(Trial.FEEDER);
        TrackingWls baseline = new TrackingWls(simulation.filed());
        for (int i = 0; i < learningSteps + scoredSteps; i++) {
            SimulatedStep step = simulation.next();
            TrueState estimate = baseline.estimate(step.time(), step.phaseReadings());
            if (i >= learningSteps) {
                score.add(estimate, step.truth());
            }
        }
    }

    public Score score() {
        return score;
    }

    /** The share of the scored steps' measurements that were named as suspects. */
    public double flaggedShare() {
        return (double) suspects / (double) measurements;
    }

    /** Each time that a finding was raised, the steps for learning included. */
    public List<Finding> raised() {
        return List.copyOf(raised);
    }

    public List<PlantedError> planted() {
        return List.copyOf(planted);
    }
}

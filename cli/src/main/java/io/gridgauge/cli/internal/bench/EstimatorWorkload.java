package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.simulator.internal.Simulation;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All that {@code estimate} does between reading a file and writing one: readings in, complete estimates out. */
final class EstimatorWorkload implements TimedWork {
    /** Now and then {@code wls} sets aside a reading that it needed. That step has still done all its work. */
    private static final FeederEstimator.Listener LISTENER = estimate -> {
        if (estimate.suspects().isEmpty() || estimate.solver().status() != SolverReport.Status.UNOBSERVABLE) {
            TimedWork.requireSolved(estimate.solver());
        }
    };

    private final Simulation simulation;
    private @Nullable FeederEstimator estimator;

    EstimatorWorkload(Scenario scenario, Settings settings) {
        this(scenario, settings, Learning.DEFAULTS);
    }

    EstimatorWorkload(Scenario scenario, Settings settings, Learning learning) {
        Feeder feeder = new Feeder(FEEDER, scenario.network(), settings);
        simulation = scenario.simulate(FEEDER);
        estimator = new FeederEstimator(feeder, learning);
    }

    @Override
    public Runnable prepare(int steps) {
        List<SimulatedStep> input = simulation.take(steps);
        FeederEstimator running = estimator();
        return () -> input.forEach(step -> step.phaseReadings().forEach(reading -> running.accept(reading, LISTENER)));
    }

    FeederEstimator estimator() {
        return Objects.requireNonNull(estimator, "already released");
    }

    /** Lets go of the estimator, and returns the heap that this frees. The network is not part of that. */
    long releaseBytes() {
        long before = Resources.liveHeapBytes();
        estimator = null;
        return before - Resources.liveHeapBytes();
    }
}

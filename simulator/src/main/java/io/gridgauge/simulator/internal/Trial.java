package io.gridgauge.simulator.internal;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.errors.ErrorKind;
import io.gridgauge.simulator.internal.errors.Event;
import io.gridgauge.simulator.internal.errors.PlantedError;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An estimator fed by a simulation, with each estimate set beside the step that it is of. */
public final class Trial {
    public static final String FEEDER = "f1";

    private final Simulation simulation;
    private final FeederEstimator estimator;
    private final NavigableMap<Instant, SimulatedStep> unestimated = new TreeMap<>();
    private final List<Finding> findings = new ArrayList<>();
    private @Nullable PhaseEstimate phases;

    public Trial(Scenario scenario, Settings settings) {
        this(scenario, settings, Learning.DEFAULTS);
    }

    public Trial(Scenario scenario, Settings settings, Learning learning) {
        this(scenario, Simulation::filed, settings, learning);
    }

    private Trial(Scenario scenario, Function<Simulation, Network> told, Settings settings, Learning learning) {
        simulation = scenario.withStep(settings.step()).simulate(FEEDER);
        estimator = new FeederEstimator(new Feeder(FEEDER, told.apply(simulation), settings), learning);
    }

    /**
     * The yardstick for a wrong file: the estimator is given the true network, and trusts it. Events hold from the first
     * step on and are part of that network; a false status is never sent. The meters keep their errors.
     */
    public static Trial toldTheTruth(Scenario scenario, Settings settings) {
        List<Event> known = scenario.events().stream()
                .map(event -> new Event(event.kind(), 0, event.kind() == Event.Kind.STATUS ? 0 : Long.MAX_VALUE))
                .toList();
        return new Trial(
                scenario.withEvents(known).withErrors(scenario.errors().without(ErrorKind.WRONG_PHASE)),
                Simulation::nextNetwork,
                settings,
                Learning.DEFAULTS.withTrustNetwork(true));
    }

    /** What the simulator has made wrong. */
    public List<PlantedError> errors() {
        return simulation.errors();
    }

    /** For an observer of a multi-phase feeder: the phases of the estimate that it is given. */
    public @Nullable PhaseEstimate phases() {
        return phases;
    }

    /** Every finding that has been published so far, in order. */
    public List<Finding> findings() {
        return List.copyOf(findings);
    }

    public FeederEstimator estimator() {
        return estimator;
    }

    /** Runs so many more steps, and closes the last of them as the end of a file would. */
    public void run(int steps, BiConsumer<Estimate, SimulatedStep> observer) {
        FeederEstimator.Listener listener = new FeederEstimator.Listener() {
            private @Nullable Estimate awaitingPhases;

            @Override
            public void onEstimate(Estimate estimate) {
                if (estimator.feeder().network().multiPhase()) {
                    awaitingPhases = estimate;
                } else {
                    observe(estimate);
                }
            }

            @Override
            public void onPhases(PhaseEstimate estimate) {
                phases = estimate;
                observe(Objects.requireNonNull(awaitingPhases));
            }

            private void observe(Estimate estimate) {
                unestimated.headMap(estimate.time()).clear();
                observer.accept(estimate, unestimated.pollFirstEntry().getValue());
            }

            @Override
            public void onFinding(Finding finding) {
                findings.add(finding);
            }
        };
        for (int i = 0; i < steps; i++) {
            SimulatedStep step = simulation.next();
            unestimated.put(step.time(), step);
            step.phaseReadings().forEach(reading -> estimator.accept(reading, listener));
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
        run(steps, (estimate, step) -> score.add(estimate, phases, step.truth()));
        return score;
    }
}

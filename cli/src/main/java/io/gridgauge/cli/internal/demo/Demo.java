package io.gridgauge.cli.internal.demo;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.simulator.internal.Pacer;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.simulator.internal.Simulation;
import io.gridgauge.simulator.internal.Speed;
import io.gridgauge.simulator.internal.TrueState;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.service.EstimatorService;
import io.gridgauge.stream.internal.web.Truth;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sends simulated readings to Kafka, and scores the estimates that come back. The estimator never sees the truth. */
public final class Demo {
    /** A step closes on the readings of the second step after it, so these go out at once. */
    private static final int HEAD_START_STEPS = 2;

    /** How far the simulation may run ahead of the estimates. Longer than any simulated outage. */
    private static final int MOST_STEPS_AHEAD = 96;

    private static final Duration POLL = Duration.ofMillis(50);

    private final List<Simulation> simulations;
    private final EstimatorService service;
    private final ErrorTable table;
    private final NavigableMap<Instant, Map<String, UnscoredStep>> unscored = new TreeMap<>();
    private volatile Optional<Throwable> failure = Optional.empty();

    /** A step's truth, and what has come of its estimate. The phases come on a topic of their own. */
    private static final class UnscoredStep {
        final TrueState truth;

        @Nullable
        Estimate estimate;

        @Nullable
        PhaseEstimate phases;

        UnscoredStep(TrueState truth) {
            this.truth = truth;
        }
    }

    /** The simulations share their start and step, and their feeders are registered. */
    public Demo(List<Simulation> simulations, EstimatorService service, ErrorTable table) {
        this.simulations = simulations;
        this.service = service;
        this.table = table;
    }

    /**
     * Runs until it is stopped or the duration, which counts from when the service is ready, has passed.
     *
     * @throws IllegalStateException if the service fails
     */
    public void run(KafkaSettings settings, Speed speed, @Nullable Duration duration, BooleanSupplier isStopped)
            throws InterruptedException {
        watchService();
        try (Subscription<Estimate> estimates = Subscription.estimates(settings, true);
                Subscription<PhaseEstimate> phases = Subscription.phases(settings, true, null);
                Subscription<Finding> findings = Subscription.findings(settings, true, null);
                ReadingPublisher readings = new ReadingPublisher(settings)) {
            for (int step = 0; step < HEAD_START_STEPS; step++) {
                publishStep(readings);
            }
            while (!isStopped.getAsBoolean() && !service.awaitReady(POLL)) {
                requireService();
            }
            Pacer pacer = new Pacer(speed);
            long startNanos = System.nanoTime();
            while (!isStopped.getAsBoolean() && !hasPassed(duration, startNanos)) {
                requireService();
                boolean due = unscored.size() < MOST_STEPS_AHEAD
                        && pacer.delayUntil(simulations.get(0).nextTime()).isZero();
                if (due) {
                    publishStep(readings);
                }
                estimates
                        .poll(due ? Duration.ZERO : POLL)
                        .forEach(estimate ->
                                arrived(estimate.feeder(), estimate.time(), step -> step.estimate = estimate));
                phases.poll(Duration.ZERO)
                        .forEach(each -> arrived(each.feeder(), each.time(), step -> step.phases = each));
                findings.poll(Duration.ZERO).forEach(table::print);
            }
        }
    }

    /** Its thread ends when the service does. */
    private void watchService() {
        Thread watcher = new Thread(new FutureTask<>(() -> failure = service.awaitStop()), "gridgauge-demo-watch");
        watcher.setDaemon(true);
        watcher.start();
    }

    private void requireService() {
        failure.ifPresent(cause -> {
            throw new IllegalStateException("the estimator has stopped", cause);
        });
    }

    private static boolean hasPassed(@Nullable Duration duration, long startNanos) {
        return duration != null
                && Duration.ofNanos(System.nanoTime() - startNanos).compareTo(duration) >= 0;
    }

    private void publishStep(ReadingPublisher readings) {
        for (Simulation simulation : simulations) {
            SimulatedStep step = simulation.next();
            unscored.computeIfAbsent(step.time(), time -> new TreeMap<>())
                    .put(step.feeder(), new UnscoredStep(step.truth()));
            service.fleet().addTruth(step.feeder(), step.time(), byBus(step.truth()));
            step.phaseReadings().forEach(readings::publish);
        }
        readings.flush();
    }

    /** Passes over the estimates of any feeder that a user has added to the demo's broker. */
    private void arrived(String feeder, Instant time, Consumer<UnscoredStep> part) {
        UnscoredStep step = unscored.getOrDefault(time, Map.of()).get(feeder);
        if (step == null) {
            return;
        }
        part.accept(step);
        if (step.estimate != null
                && (step.phases != null || !step.truth.network().multiPhase())) {
            table.print(step.estimate, step.phases, step.truth);
            NavigableMap<Instant, Map<String, UnscoredStep>> settled = unscored.headMap(time, true);
            settled.values().forEach(byFeeder -> byFeeder.remove(feeder));
            settled.values().removeIf(Map::isEmpty);
        }
    }

    private static List<Truth> byBus(TrueState truth) {
        return IntStream.range(0, truth.network().publishedBusCount())
                .mapToObj(bus ->
                        new Truth(truth.isDead(bus) ? Double.NaN : truth.vmPu(bus), truth.pMw(bus), truth.qMvar(bus)))
                .toList();
    }
}

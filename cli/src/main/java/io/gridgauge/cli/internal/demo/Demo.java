package io.gridgauge.cli.internal.demo;

import io.gridgauge.estimation.Estimate;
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
    private final NavigableMap<Instant, Map<String, TrueState>> unscored = new TreeMap<>();
    private volatile Optional<Throwable> failure = Optional.empty();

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
                estimates.poll(due ? Duration.ZERO : POLL).forEach(this::score);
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
            unscored.computeIfAbsent(step.time(), time -> new TreeMap<>()).put(step.feeder(), step.truth());
            service.fleet().addTruth(step.feeder(), step.time(), byBus(step.truth()));
            step.readings().forEach(readings::publish);
        }
        readings.flush();
    }

    /** Passes over the estimates of any feeder that a user has added to the demo's broker. */
    private void score(Estimate estimate) {
        Map<String, TrueState> truths = unscored.get(estimate.time());
        TrueState truth = truths == null ? null : truths.get(estimate.feeder());
        if (truth != null) {
            table.print(estimate, truth);
            NavigableMap<Instant, Map<String, TrueState>> settled = unscored.headMap(estimate.time(), true);
            settled.values().forEach(step -> step.remove(estimate.feeder()));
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

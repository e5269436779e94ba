package io.gridgauge.cli.internal.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Settings;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Simulation;
import io.gridgauge.stream.internal.client.Clients;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;

/** Plays a fleet's meters and a {@code read_committed} subscriber, and times each step from the one to the other. */
final class FleetLoad implements AutoCloseable {
    /** Ends the names of its threads. */
    static final String NAME = "bench-load";

    /** With the default grace period, a scan closes the step before the last. */
    static final int STEPS_OPEN = 2;

    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(10);

    private final List<Simulation> simulations;
    private final List<Queue<Long>> closedAtNanos = new ArrayList<>();
    private final Queue<Long> latenciesNanos = new ConcurrentLinkedQueue<>();
    private final Semaphore estimates = new Semaphore(0);
    private final ReadingPublisher publisher;
    private final Consumer<byte[], byte[]> subscriber;
    private int scansSent;
    private int awaited;

    FleetLoad(KafkaSettings service, Scenario scenario, int feeders) {
        KafkaSettings settings = service.with("client.id", NAME);
        List<String> ids = IntStream.range(0, feeders).mapToObj(String::valueOf).toList();
        Feeders.register(
                settings,
                ids.stream()
                        .map(id -> new Feeder(id, scenario.network(), Settings.DEFAULTS))
                        .toList());
        simulations = ids.stream().map(scenario::simulate).toList();
        ids.forEach(id -> closedAtNanos.add(new ConcurrentLinkedQueue<>()));
        publisher = new ReadingPublisher(settings);
        subscriber = Clients.consumer(settings);
        subscriber.assign(subscriber.partitionsFor(settings.topics().estimates()).stream()
                .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                .toList());
        new Thread(this::follow, NAME).start();
    }

    /** Sends steps as fast as possible, and waits for their estimates. Returns the number of readings. */
    long flood(int steps) throws InterruptedException {
        long readings = 0;
        for (int step = 0; step < steps; step++, scansSent++) {
            for (int feeder = 0; feeder < simulations.size(); feeder++) {
                readings += send(feeder);
            }
        }
        publisher.flush();
        awaitEstimates();
        return readings;
    }

    /** Sends steps at an even rate, and returns the milliseconds from each closing scan to its estimate, sorted. */
    double[] paced(int steps, int stepsPerSecond) throws InterruptedException {
        latenciesNanos.clear();
        long dueNanos = System.nanoTime();
        for (int step = 0; step < steps; step++, scansSent++) {
            for (int feeder = 0; feeder < simulations.size(); feeder++) {
                TimeUnit.NANOSECONDS.sleep(dueNanos - System.nanoTime());
                dueNanos += TimeUnit.SECONDS.toNanos(1) / stepsPerSecond;
                send(feeder);
                publisher.flush();
            }
        }
        awaitEstimates();
        return latenciesNanos.stream()
                .mapToDouble(nanos -> nanos / 1e6)
                .sorted()
                .toArray();
    }

    @Override
    public void close() {
        subscriber.wakeup();
        publisher.close();
    }

    private int send(int feeder) {
        List<PhaseReading> scan = simulations.get(feeder).next().phaseReadings();
        if (scansSent >= STEPS_OPEN) {
            closedAtNanos.get(feeder).add(System.nanoTime());
            awaited++;
        }
        scan.forEach(publisher::publish);
        return scan.size();
    }

    private void awaitEstimates() throws InterruptedException {
        for (; awaited > 0; awaited--) {
            if (!estimates.tryAcquire(LONGEST_SILENCE.toSeconds(), TimeUnit.SECONDS)) {
                throw new IllegalStateException(awaited + " estimates did not come");
            }
        }
    }

    private void follow() {
        try (subscriber) {
            while (true) {
                for (ConsumerRecord<byte[], byte[]> record : subscriber.poll(LONGEST_SILENCE)) {
                    int feeder = Integer.parseInt(new String(record.key(), UTF_8));
                    latenciesNanos.add(
                            System.nanoTime() - closedAtNanos.get(feeder).remove());
                    estimates.release();
                }
            }
        } catch (WakeupException closed) {
            latenciesNanos.clear();
        }
    }
}

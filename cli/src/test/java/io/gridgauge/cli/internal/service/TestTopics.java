package io.gridgauge.cli.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.cli.internal.broker.SharedBroker;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.stream.internal.client.Cluster;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** One set of topics, and a {@code read_committed} subscriber that has followed its estimates from the start. */
final class TestTopics implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(3);

    private static final HttpClient HTTP = HttpClient.newHttpClient();

    final KafkaSettings settings;
    final List<Estimate> seen = new ArrayList<>();

    private final Subscription<Estimate> subscription;

    TestTopics(String bootstrap) {
        this(KafkaSettings.of(bootstrap), Cluster::prepare);
    }

    TestTopics(KafkaSettings base, Consumer<KafkaSettings> createTopics) {
        settings = base.with("gridgauge.topic.prefix", SharedBroker.uniquePrefix())
                .with("gridgauge.port", "0")
                .with("gridgauge.idle", "1s");
        createTopics.accept(settings);
        subscription = Subscription.estimates(settings, true);
    }

    static Feeder feeder(String id, String network) {
        return new Feeder(id, NetworkFiles.read(network), Settings.DEFAULTS.withWindow(24));
    }

    static List<List<Reading>> scans(Feeder feeder, int steps) {
        return scans(Scenario.of(feeder.network()), feeder, steps);
    }

    static List<List<Reading>> scans(Scenario scenario, Feeder feeder, int steps) {
        return scenario.simulate(feeder.id()).take(steps).stream()
                .map(SimulatedStep::readings)
                .toList();
    }

    /** What {@code estimate} computes. */
    static List<Estimate> direct(Feeder feeder, List<List<Reading>> scans) {
        List<Estimate> estimates = new ArrayList<>();
        FeederEstimator estimator = new FeederEstimator(feeder);
        scans.forEach(scan -> scan.forEach(reading -> estimator.accept(reading, estimates::add)));
        estimator.closeOpenSteps(estimates::add);
        return estimates;
    }

    static HttpResponse<String> get(int port, String path) {
        try {
            HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                    .build();
            return HTTP.send(request, HttpResponse.BodyHandlers.ofString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The sum of the series whose lines start so. */
    static double metric(int port, String start) {
        return get(port, "/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    void publish(List<List<Reading>> scans) {
        try (ReadingPublisher publisher = new ReadingPublisher(settings)) {
            scans.forEach(scan -> scan.forEach(publisher::publish));
        }
    }

    Producer<byte[], byte[]> producer(Map<String, Object> extra) {
        Map<String, Object> config = settings.kafka();
        config.put("max.in.flight.requests.per.connection", 1);
        config.putAll(extra);
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    List<RejectedInput> rejections() {
        List<RejectedInput> rejections = new ArrayList<>();
        try (Subscription<RejectedInput> rejected = Subscription.rejections(settings, true)) {
            rejected.forEachSoFar(rejections::add);
        }
        return rejections;
    }

    /** Waits until the readiness probe fails with these words. */
    void awaitNotReady(int port, String words) {
        await("the probe to say '" + words + "'", () -> {
            HttpResponse<String> ready = get(port, "/health/ready");
            return ready.statusCode() == 503 && ready.body().contains(words);
        });
    }

    List<Estimate> estimates(Feeder feeder) {
        return seen.stream()
                .filter(estimate -> estimate.feeder().equals(feeder.id()))
                .toList();
    }

    /** Follows the estimates until the condition holds. */
    void await(String what, BooleanSupplier condition) {
        long startNanos = System.nanoTime();
        while (!condition.getAsBoolean()) {
            assertThat(Duration.ofNanos(System.nanoTime() - startNanos))
                    .as("the wait for %s, with %d estimates seen", what, seen.size())
                    .isLessThan(PATIENCE);
            seen.addAll(subscription.poll(Duration.ofMillis(200)));
        }
    }

    /** Waits for this many estimates, and for any more that are committed by then. */
    void awaitEstimates(int count) {
        await(count + " estimates", () -> seen.size() >= count);
    }

    @Override
    public void close() {
        subscription.close();
    }
}

package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.cli.internal.broker.SharedBroker;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.Subscription;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** A configuration file that points commands at topics of their own. */
record Installation(Path config) {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    /** On the shared broker, unless the properties say otherwise. */
    static Installation in(Path directory, Map<String, String> overrides) throws IOException {
        Properties properties = new Properties();
        if (!overrides.containsKey("bootstrap.servers")) {
            properties.put("bootstrap.servers", SharedBroker.bootstrap());
        }
        properties.put("gridgauge.topic.prefix", SharedBroker.uniquePrefix());
        properties.put("gridgauge.port", "0");
        properties.put("gridgauge.idle", "1s");
        properties.put(
                "gridgauge.state.dir",
                Files.createTempDirectory(directory, "state").toString());
        properties.putAll(overrides);
        Path config = Files.createTempFile(directory, "kafka", ".properties");
        try (Writer out = Files.newBufferedWriter(config)) {
            properties.store(out, null);
        }
        return new Installation(config);
    }

    KafkaSettings settings() {
        return KafkaSettings.load(config, Map.of());
    }

    CommandRun run(Object... arguments) {
        return CommandRun.of(configured(arguments));
    }

    String output(Object... arguments) {
        return CommandRun.output(configured(arguments));
    }

    /** Polls until there are at least so many records, and closes the subscription. */
    static <T> List<T> take(int count, Subscription<T> subscription) throws Exception {
        try (subscription) {
            List<T> records = new ArrayList<>();
            await(count + " records", () -> {
                records.addAll(subscription.poll(Duration.ofMillis(100)));
                return records.size() >= count;
            });
            return records;
        }
    }

    static void await(String what, Callable<Boolean> condition) throws Exception {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.call()) {
            assertThat(deadline - System.nanoTime())
                    .as("time left to wait for " + what)
                    .isPositive();
            Thread.sleep(50);
        }
    }

    private Object[] configured(Object... arguments) {
        return Stream.concat(Stream.of(arguments), Stream.of("--config", config))
                .toArray();
    }
}

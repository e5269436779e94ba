package io.gridgauge.cli.internal.demo;

import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import io.gridgauge.stream.internal.client.KafkaSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/** A broker and a state directory that leave nothing behind. */
public final class Sandbox implements AutoCloseable {
    /** A demo that is left running must not fill the disk. */
    private static final Map<String, String> SHORT_RETENTION =
            Map.of("log.retention.minutes", "60", "log.roll.ms", "600000");

    private final Path directory;
    private final EmbeddedBroker broker;

    private Sandbox(Path directory, EmbeddedBroker broker) {
        this.directory = directory;
        this.broker = broker;
    }

    /** Port 0 picks a free one. */
    public static Sandbox start(int kafkaPort) throws IOException {
        Path directory = Files.createTempDirectory("gridgauge-");
        try {
            return new Sandbox(directory, EmbeddedBroker.start(kafkaPort, directory.resolve("kafka"), SHORT_RETENTION));
        } catch (RuntimeException e) {
            Utils.delete(directory.toFile());
            throw e;
        }
    }

    /** For clients of this broker, and for a service that keeps its state here. */
    public KafkaSettings settings() {
        return KafkaSettings.of(broker.bootstrap())
                .with("gridgauge.state.dir", directory.resolve("state").toString());
    }

    @Override
    public void close() throws IOException {
        try {
            broker.close();
        } finally {
            Utils.delete(directory.toFile());
        }
    }
}

package io.gridgauge.cli.internal;

import io.gridgauge.stream.internal.client.KafkaSettings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that uses Kafka. A flag overrides the environment, which overrides the file. */
final class KafkaOptions {
    @Option(
            names = "--bootstrap",
            paramLabel = "HOST:PORT",
            description = "Kafka brokers, separated by commas. Default: localhost:9092.")
    private @Nullable String bootstrap;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Kafka properties, such as TLS, SASL and schema.registry.url, and gridgauge.* settings.")
    private @Nullable Path config;

    @Option(names = "--prefix", paramLabel = "NAME", description = "What topic names start with. Default: gridgauge.")
    private @Nullable String prefix;

    KafkaSettings settings() {
        KafkaSettings settings = KafkaSettings.load(config, System.getenv());
        settings = bootstrap == null ? settings : settings.with("bootstrap.servers", bootstrap);
        return prefix == null ? settings : settings.with("gridgauge.topic.prefix", prefix);
    }
}

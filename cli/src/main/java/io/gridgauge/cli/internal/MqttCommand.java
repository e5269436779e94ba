package io.gridgauge.cli.internal;

import io.gridgauge.cli.internal.mqtt.MqttBridge;
import io.gridgauge.cli.internal.mqtt.MqttSource;
import io.gridgauge.cli.internal.mqtt.TopicPattern;
import io.gridgauge.cli.internal.mqtt.Translator;
import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.stream.internal.client.Cluster;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.PointMapCache;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "mqtt",
        description = {
            "Bridges readings from an MQTT broker to Kafka, at least once.",
            "A payload is a JSON reading, a batch or a bare value. The login comes from GRIDGAUGE_MQTT_USERNAME and"
                    + " GRIDGAUGE_MQTT_PASSWORD, or from --config."
        })
final class MqttCommand implements Callable<Void> {
    private static final String FOR_EVER = String.valueOf(Integer.MAX_VALUE);

    @Parameters(paramLabel = "URL", description = "mqtt://HOST:PORT, or mqtts://HOST:PORT for TLS.")
    private String url;

    @Option(
            names = "--topic",
            required = true,
            paramLabel = "PATTERN",
            description =
                    "A topic filter. A level may be {feeder}, {tag}, {bus}, {branch}, {quantity} or {phase}, as in"
                            + " 'scada/{feeder}/{tag}'. May be repeated.")
    private List<String> topics;

    @Option(names = "--feeder", paramLabel = "ID", description = "The feeder of messages that name none.")
    private @Nullable String feeder;

    @Option(
            names = "--client-id",
            paramLabel = "ID",
            defaultValue = "gridgauge",
            description = "Names the MQTT session: keep it across restarts, and give each bridge its own."
                    + " Default: ${DEFAULT-VALUE}.")
    private String clientId;

    @Mixin
    private ProfileOptions profileOptions;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public @Nullable Void call() throws IOException, InterruptedException {
        // While Kafka is out, the bridge waits and the MQTT broker queues.
        KafkaSettings settings =
                kafka.settings().with("delivery.timeout.ms", FOR_EVER).with("max.block.ms", FOR_EVER);
        MqttSource source = new MqttSource(url, clientId, settings);
        SourceProfile profile = profileOptions.profile();
        Translator translator = new Translator(
                topics.stream().map(TopicPattern::new).toList(),
                feeder,
                profile.equals(SourceProfile.DEFAULTS) ? settings.profile() : profile,
                Clock.systemUTC());
        Cluster.prepare(settings, List.of(settings.topics().rejected()));
        try (ReadingPublisher publisher = new ReadingPublisher(settings)) {
            new MqttBridge(source, translator, new PointMapCache(settings), publisher).run();
        }
        return null;
    }
}

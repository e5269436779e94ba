package io.gridgauge.cli.internal.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.schemas.internal.AvroCodec;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.Topics;
import io.gridgauge.stream.internal.wire.Wire;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes readings of an MQTT message: a JSON reading or batch, or a bare value, completed from its topic. */
public final class Translator {
    private static final byte[] NO_FIELDS = "{}".getBytes(UTF_8);

    private final List<TopicPattern> patterns;
    private final @Nullable String feeder;
    private final Wire wire;
    private final Clock clock;

    /**
     * @param feeder for messages that name none
     * @param clock stamps the messages that have no time
     */
    public Translator(List<TopicPattern> patterns, @Nullable String feeder, SourceProfile profile, Clock clock) {
        this.wire = new Wire(Topics.DEFAULT, AvroCodec.singleObject(), profile);
        this.patterns = List.copyOf(patterns);
        this.feeder = feeder;
        this.clock = clock;
    }

    List<TopicPattern> patterns() {
        return patterns;
    }

    boolean matches(String topic) {
        return patterns.stream().anyMatch(pattern -> pattern.fieldsOf(topic).isPresent());
    }

    /** A retained message may be of any age, so it must state its own time. */
    List<Incoming> translate(String topic, byte[] payload, boolean retained) {
        String text = new String(payload, UTF_8).strip();
        if (text.isEmpty()) {
            // MQTT's way to clear a retained message.
            return List.of();
        }
        Map<String, String> defaults = new HashMap<>();
        if (feeder != null) {
            defaults.put("feeder", feeder);
        }
        if (!retained) {
            defaults.put("time", clock.instant().toString());
        }
        patterns.stream()
                .flatMap(pattern -> pattern.fieldsOf(topic).stream())
                .findFirst()
                .ifPresent(defaults::putAll);
        if (text.startsWith("{") || text.startsWith("[") || text.startsWith("\uFEFF")) {
            return wire.decodeReadings(payload, defaults);
        }
        defaults.put("value", text);
        Incoming bare = wire.decodeReadings(NO_FIELDS, defaults).get(0);
        return List.of(
                bare instanceof Incoming.Invalid invalid
                        ? new Incoming.Invalid(invalid.reason(), invalid.detail(), invalid.feeder(), payload)
                        : bare);
    }
}

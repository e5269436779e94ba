package io.gridgauge.cli.internal.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.formats.internal.scada.SourceProfile;
import java.time.Clock;
import java.util.List;

/** Opens the bridge's parsers to the fuzzer. */
public final class MqttFuzzTarget {
    private MqttFuzzTarget() {}

    /** Takes three lines: a pattern, a topic and a payload. */
    public static List<?> translate(byte[] bytes) {
        String[] lines = (new String(bytes, UTF_8) + "\n\n").split("\n", 3);
        return new Translator(List.of(new TopicPattern(lines[0])), "f1", SourceProfile.DEFAULTS, Clock.systemUTC())
                .translate(lines[1], lines[2].getBytes(UTF_8), false);
    }
}

package io.gridgauge.stream.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Learning;
import io.gridgauge.formats.internal.Durations;
import io.gridgauge.grid.InputException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/**
 * A registration's {@link Learning} as Kafka headers, in plain text. They travel beside the {@code FeederRecord}, whose
 * schema can then stay as every release reads it. A setting at its default has no header.
 */
final class LearningHeaders {
    private static final String TRUST_NETWORK = "gridgauge.trust-network";
    private static final String LATE = "gridgauge.late";
    private static final String ZONE = "gridgauge.zone";

    private LearningHeaders() {}

    static List<Header> write(Learning learning) {
        List<Header> headers = new ArrayList<>();
        if (learning.trustNetwork()) {
            headers.add(header(TRUST_NETWORK, "true"));
        }
        learning.late().ifPresent(late -> headers.add(header(LATE, late.toSeconds() + "s")));
        if (!learning.zone().equals(Learning.DEFAULTS.zone())) {
            headers.add(header(ZONE, learning.zone().getId()));
        }
        return headers;
    }

    /** Passes over other headers, such as those of tracing or of a later release. */
    static Learning read(Iterable<Header> headers) {
        Learning learning = Learning.DEFAULTS;
        for (Header header : headers) {
            String text = header.value() == null ? "" : new String(header.value(), UTF_8).strip();
            try {
                learning = switch (header.key()) {
                    case TRUST_NETWORK -> learning.withTrustNetwork(flag(text));
                    case LATE -> learning.withLate(Durations.parse(text));
                    case ZONE -> learning.withZone(ZoneId.of(text));
                    default -> learning;
                };
            } catch (InputException | DateTimeException e) {
                throw new InputException("the header " + header.key() + " is wrong: " + e.getMessage(), e);
            }
        }
        return learning;
    }

    static Header header(String key, String text) {
        return new RecordHeader(key, text.getBytes(UTF_8));
    }

    private static boolean flag(String text) {
        if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
            throw new InputException("'" + text + "' is neither true nor false");
        }
        return Boolean.parseBoolean(text);
    }
}

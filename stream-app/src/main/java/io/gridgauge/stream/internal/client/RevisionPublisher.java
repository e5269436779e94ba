package io.gridgauge.stream.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Estimate;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/** Sends recomputed estimates to their own topic. A header on each tells one recomputation from another. */
public final class RevisionPublisher implements AutoCloseable {
    private final KafkaSettings settings;
    private final List<Header> headers;
    private final Outbox outbox;

    /** Connects, and creates the topic if it is missing. */
    public RevisionPublisher(KafkaSettings settings, Instant revision) {
        Cluster.prepare(settings, List.of(settings.topics().revised()));
        this.settings = settings;
        this.headers = List.of(
                new RecordHeader("gridgauge.revision", revision.toString().getBytes(UTF_8)));
        this.outbox = new Outbox(settings);
    }

    public void publish(Estimate estimate) {
        byte[] value = Pause.untilRegistryAnswers(() -> settings.wire().encodeRevised(estimate));
        outbox.send(settings.topics().revised(), estimate.feeder(), value, headers);
    }

    /** Returns once the broker has every record. */
    @Override
    public void close() {
        try (outbox) {
            outbox.flush();
        }
    }
}

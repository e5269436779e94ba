package io.gridgauge.stream.internal.client;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.stream.internal.wire.Registration;
import io.gridgauge.stream.internal.wire.Wire;
import java.util.List;

/** Writes to the feeders topic. Each call creates missing topics, and returns once the broker has the records. */
public final class Feeders {
    private Feeders() {}

    /** Publishes the feeders; one whose id is already registered is replaced. */
    public static void register(KafkaSettings settings, List<Feeder> feeders) {
        try (Outbox outbox = open(settings)) {
            feeders.forEach(feeder -> outbox.send(
                    settings.topics().feeders(), feeder.id(), settings.wire().encodeFeeder(feeder)));
            outbox.flush();
        }
    }

    /** The same for one feeder, with what its estimator may learn. */
    public static void register(KafkaSettings settings, Registration registration) {
        Feeder feeder = registration.feeder();
        try (Outbox outbox = open(settings)) {
            outbox.send(
                    settings.topics().feeders(),
                    feeder.id(),
                    settings.wire().encodeFeeder(feeder),
                    Wire.headers(registration.learning()));
            outbox.flush();
        }
    }

    /** Publishes a tombstone, on which the application drops the feeder and what it has learnt. */
    public static void retire(KafkaSettings settings, String feederId) {
        try (Outbox outbox = open(settings)) {
            outbox.send(settings.topics().feeders(), feederId, null);
            outbox.flush();
        }
    }

    private static Outbox open(KafkaSettings settings) {
        Cluster.prepare(settings);
        return new Outbox(settings);
    }
}

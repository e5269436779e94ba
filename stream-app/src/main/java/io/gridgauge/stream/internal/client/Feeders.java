package io.gridgauge.stream.internal.client;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.wire.Registration;
import io.gridgauge.stream.internal.wire.Wire;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads and writes the feeders topic. A write creates missing topics, and returns once the broker has the records. */
public final class Feeders {
    private static final Logger LOG = LoggerFactory.getLogger(Feeders.class);

    private Feeders() {}

    /** Publishes the feeders; one whose id is already registered is replaced. */
    public static void register(KafkaSettings settings, List<Feeder> feeders) {
        publish(settings, feeders.stream().map(Registration::of).toList());
    }

    /** The same for one feeder, with what its estimator may learn. */
    public static void register(KafkaSettings settings, Registration registration) {
        publish(settings, List.of(registration));
    }

    /** Publishes a tombstone, on which the application drops the feeder and what it has learnt. */
    public static void retire(KafkaSettings settings, String feederId) {
        prepare(settings);
        try (Outbox outbox = new Outbox(settings)) {
            outbox.send(settings.topics().feeders(), feederId, null);
            outbox.flush();
        }
    }

    /** The registration in force. Throws a {@link ClusterException} if the feeders topic may not be read. */
    public static Optional<Registration> find(KafkaSettings settings, String feederId) {
        return Optional.ofNullable(registered(settings, feederId).get(feederId));
    }

    /** As {@link #find}, but throws {@link InputException} if there is none. */
    public static Registration require(KafkaSettings settings, String feederId) {
        return find(settings, feederId)
                .orElseThrow(() -> new InputException("there is no such feeder as '" + feederId + "' on "
                        + settings.topics().feeders() + "; see register --list"));
    }

    /** Every registration in force, by id. */
    public static SortedMap<String, Registration> all(KafkaSettings settings) {
        return registered(settings, null);
    }

    /** As in the service, a record that is not a valid feeder leaves the earlier one in force. */
    private static SortedMap<String, Registration> registered(KafkaSettings settings, @Nullable String only) {
        SortedMap<String, Registration> registered = new TreeMap<>();
        try (Subscription<ConsumerRecord<byte[], byte[]>> records =
                Subscription.raw(settings, settings.topics().feeders(), true)) {
            records.forEachSoFar(record -> {
                String id = record.key() == null ? null : new String(record.key(), StandardCharsets.UTF_8);
                if (id != null && (only == null || only.equals(id))) {
                    registered.compute(
                            id,
                            (key, earlier) -> record.value() == null
                                    ? null
                                    : decode(settings.wire(), id, record).orElse(earlier));
                }
            });
        }
        return registered;
    }

    private static Optional<Registration> decode(Wire wire, String id, ConsumerRecord<byte[], byte[]> record) {
        try {
            return Optional.of(wire.decodeRegistration(record.value(), record.headers()))
                    .filter(registration -> registration.feeder().id().equals(id));
        } catch (InputException e) {
            LOG.warn(
                    "Passing over {}-{} offset {}: {}",
                    record.topic(),
                    record.partition(),
                    record.offset(),
                    e.getMessage());
            return Optional.empty();
        }
    }

    /** Only the feeders topic is needed here, so a principal may lack the right to create the others. */
    private static void prepare(KafkaSettings settings) {
        try {
            Cluster.prepare(settings);
        } catch (ClusterException e) {
            if (!e.isForbidden()) {
                throw e;
            }
            Cluster.prepare(settings, List.of(settings.topics().feeders()));
            LOG.warn("{}", e.getMessage());
        }
    }

    private static void publish(KafkaSettings settings, List<Registration> registrations) {
        prepare(settings);
        try (Outbox outbox = new Outbox(settings)) {
            for (Registration registration : registrations) {
                Feeder feeder = registration.feeder();
                outbox.send(
                        settings.topics().feeders(),
                        feeder.id(),
                        settings.wire().encodeFeeder(feeder),
                        Wire.headers(registration));
            }
            outbox.flush();
        }
    }
}

package io.gridgauge.stream.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/**
 * Sees, from outside, what the service does with records that were just sent. Open it before sending them.
 *
 * <p>The service's committed offsets tell when it has taken the records in. Nothing tells when it has solved the last
 * of them, so the watch ends when its results have paused.
 */
public final class ServiceWatch implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration PAUSE_BEFORE_FIRST_RESULT = Duration.ofSeconds(5);
    private static final Duration PAUSE_AFTER_A_RESULT = Duration.ofSeconds(2);

    /** How a watch ended. */
    public enum Ending {
        NO_SERVICE,
        /** The time ran out while records were waiting, or results still coming. */
        STILL_WORKING,
        PAUSED
    }

    private final KafkaSettings settings;
    private final Set<String> feeders;
    private final Subscription<RejectedInput> rejections;
    private final Subscription<Estimate> estimates;

    /**
     * @param feeders those whose steps count; the caller may add to it while it sends
     * @throws ClusterException if the output topics may not be read
     */
    public ServiceWatch(KafkaSettings settings, Set<String> feeders) {
        this.settings = settings;
        this.feeders = feeders;
        this.rejections = Subscription.rejections(settings, false);
        try {
            this.estimates = new Subscription<>(settings, settings.topics().estimates(), false, this::ofOurFeeders);
        } catch (RuntimeException e) {
            rejections.close();
            throw e;
        }
    }

    /** Hands on the records' rejections and their feeders' estimates. The latter's taker says if one came of the records. */
    public Ending follow(
            SentOffsets sent, Duration limit, Consumer<RejectedInput> onRejection, Predicate<Estimate> onEstimate) {
        try (Admin admin = Clients.admin(settings)) {
            if (!isRunning(admin)) {
                return Ending.NO_SERVICE;
            }
            long deadline = System.nanoTime() + limit.toNanos();
            long lastProgress = System.nanoTime();
            Duration pause = PAUSE_BEFORE_FIRST_RESULT;
            boolean taken = false;
            while (System.nanoTime() - deadline < 0) {
                List<RejectedInput> ours = rejections.poll(POLL).stream()
                        .filter(rejection -> sent.contains(
                                new TopicPartition(rejection.topic(), rejection.partition()), rejection.offset()))
                        .toList();
                ours.forEach(onRejection);
                boolean results =
                        estimates.poll(POLL).stream().filter(onEstimate).count() + ours.size() > 0;
                pause = results ? PAUSE_AFTER_A_RESULT : pause;
                if (results || !taken) {
                    taken = taken || hasTaken(admin, sent);
                    lastProgress = System.nanoTime();
                } else if (System.nanoTime() - lastProgress > pause.toNanos()) {
                    return Ending.PAUSED;
                }
            }
            return Ending.STILL_WORKING;
        }
    }

    @Override
    public void close() {
        rejections.close();
        estimates.close();
    }

    private Optional<Estimate> ofOurFeeders(ConsumerRecord<byte[], byte[]> record) {
        return record.key() != null && record.value() != null && feeders.contains(new String(record.key(), UTF_8))
                ? Optional.of(settings.wire().decodeEstimate(record.value()))
                : Optional.empty();
    }

    private boolean isRunning(Admin admin) {
        String group = settings.applicationId();
        try {
            return Cluster.await(
                            settings,
                            "describe the group " + group,
                            admin.describeConsumerGroups(List.of(group)).all())
                    .values()
                    .stream()
                    .anyMatch(description -> !description.members().isEmpty());
        } catch (ClusterException e) {
            if (e.getCause() instanceof GroupIdNotFoundException) {
                return false;
            }
            throw e;
        }
    }

    private boolean hasTaken(Admin admin, SentOffsets sent) {
        String group = settings.applicationId();
        Map<TopicPartition, OffsetAndMetadata> committed = Cluster.await(
                settings,
                "read the offsets of " + group,
                admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
        return sent.ends().entrySet().stream().allMatch(end -> {
            OffsetAndMetadata reached = committed.get(end.getKey());
            return reached != null && reached.offset() >= end.getValue();
        });
    }
}

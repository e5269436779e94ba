package io.gridgauge.stream.internal.service;

import io.gridgauge.stream.internal.web.Health;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.KafkaStreams.State;

/**
 * One look at an instance, and what its probes make of it.
 *
 * <p>Kafka Streams reads {@code RUNNING} whether it is idle or retrying one transaction for ever. What tells them apart
 * is a {@code stalled} partition: one with records waiting, and no commit for a long time.
 */
record InstanceHealth(
        State state,
        Optional<String> brokerFailure,
        Optional<String> registryOutage,
        Optional<TopicPartition> stalled,
        List<String> slowFeeders,
        List<String> faultedFeeders) {
    private static final int MAX_FEEDERS_NAMED = 20;

    /** Down only where a restart may help, so not for an outage elsewhere or for one feeder's trouble. */
    Health live() {
        if (state.hasCompletedShutdown() || state == State.PENDING_ERROR) {
            return new Health(false, "stopped: Kafka Streams is in state " + state);
        }
        if (stalled.isPresent() && brokerFailure.isEmpty() && registryOutage.isEmpty()) {
            return new Health(false, "stuck: records are waiting in " + stalled.get() + " and none is being committed");
        }
        return new Health(true, "live");
    }

    Health ready() {
        if (!live().up()) {
            return live();
        }
        if (registryOutage.isPresent()) {
            return new Health(false, "waiting for the schema registry: " + registryOutage.get());
        }
        if (state != State.RUNNING) {
            return new Health(false, "Kafka Streams is in state " + state);
        }
        return brokerFailure
                .map(failure -> new Health(false, "waiting for Kafka: " + failure))
                .orElseGet(
                        () -> new Health(true, "ready" + note("slow", slowFeeders) + note("faulted", faultedFeeders)));
    }

    private static String note(String kind, List<String> feeders) {
        List<String> named = feeders.subList(0, Math.min(feeders.size(), MAX_FEEDERS_NAMED));
        return feeders.isEmpty() ? "" : "; " + feeders.size() + " " + kind + ": " + String.join(", ", named);
    }
}

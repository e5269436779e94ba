package io.gridgauge.stream.internal.service;

import io.gridgauge.stream.internal.web.Health;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.streams.KafkaStreams.State;

/**
 * One look at an instance, and what its probes make of it.
 *
 * <p>Kafka Streams reads {@code RUNNING} whether it is idle or retrying one transaction for ever. What tells them apart
 * is a partition with records waiting and no commit, or stream threads that keep dying.
 *
 * @param awaited what the instance waits for outside itself, which no restart would bring
 * @param stalled why the instance is not getting on
 * @param stuck whether that has lasted for {@code gridgauge.stall}
 * @param restoringFeeders how many feeders' journals are still being replayed
 * @param warnings about the topics' settings
 */
record InstanceHealth(
        State state,
        Optional<String> awaited,
        Optional<String> stalled,
        boolean stuck,
        long restoringFeeders,
        List<String> slowFeeders,
        List<String> faultedFeeders,
        List<String> warnings) {
    private static final int MAX_FEEDERS_NAMED = 20;

    /** Down only where a restart may help, so not for an outage elsewhere or for one feeder's trouble. */
    Health live() {
        if (state.hasCompletedShutdown() || state == State.PENDING_ERROR) {
            return new Health(false, "stopped: Kafka Streams is in state " + state);
        }
        if (stuck && stalled.isPresent() && awaited.isEmpty()) {
            return new Health(false, "stuck: " + stalled.get());
        }
        return new Health(true, "live");
    }

    Health ready() {
        if (!live().up()) {
            return live();
        }
        if (awaited.isPresent()) {
            return new Health(false, "waiting for " + awaited.get());
        }
        if (stalled.isPresent()) {
            return new Health(false, "stalled: " + stalled.get());
        }
        if (state != State.RUNNING) {
            return new Health(false, "Kafka Streams is in state " + state);
        }
        if (restoringFeeders > 0) {
            return new Health(false, "restoring " + restoringFeeders + " feeders");
        }
        String notes = warnings.stream().map(warning -> "\nwarning: " + warning).collect(Collectors.joining());
        return new Health(true, "ready" + note("slow", slowFeeders) + note("faulted", faultedFeeders) + notes);
    }

    private static String note(String kind, List<String> feeders) {
        List<String> named = feeders.subList(0, Math.min(feeders.size(), MAX_FEEDERS_NAMED));
        return feeders.isEmpty() ? "" : "; " + feeders.size() + " " + kind + ": " + String.join(", ", named);
    }
}

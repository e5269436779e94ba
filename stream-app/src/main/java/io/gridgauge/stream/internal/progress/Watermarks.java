package io.gridgauge.stream.internal.progress;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.kafka.common.TopicPartition;

/**
 * Turns successive looks at the offsets into a wall-clock watermark for each by-feeder partition.
 *
 * <p>Zero lag would be the wrong test: it never holds on a busy topic, and it holds on the by-feeder topic while a
 * feeder's readings still wait upstream. So a marker is followed through both stages. It starts as the input topics'
 * ends at some time. Once those are consumed, whatever they gave is in the by-feeder topic, and the marker becomes that
 * topic's ends. A partition that has consumed its end has seen all input from before the marker's time.
 */
final class Watermarks {
    private record InputMarker(long timeMs, Map<TopicPartition, Long> ends) {}

    private record RoutedMarker(long timeMs, long end) {}

    private record Stall(long offset, long sinceMs) {}

    private final Map<TopicPartition, RoutedMarker> routed = new HashMap<>();
    private final Map<Integer, Long> completeToMs = new HashMap<>();
    private final Map<TopicPartition, Stall> stalls = new HashMap<>();
    private final Map<TopicPartition, Stall> openTransactions = new HashMap<>();
    private InputMarker input = new InputMarker(Long.MIN_VALUE, Map.of());
    private long observedSinceMs = Long.MAX_VALUE;

    /** Takes a look that began at {@code timeMs}. */
    synchronized void observe(long timeMs, Offsets offsets) {
        observedSinceMs = Math.min(observedSinceMs, timeMs);
        InputMarker latest = new InputMarker(timeMs, offsets.inputEnds());
        advanceRouted(offsets);
        if (offsets.reached(input.ends())) {
            long routedToMs = offsets.reached(latest.ends()) ? timeMs : input.timeMs();
            offsets.routedEnds()
                    .forEach((partition, end) -> routed.putIfAbsent(partition, new RoutedMarker(routedToMs, end)));
            input = latest;
            advanceRouted(offsets);
        }
        noteStalls(stalls, timeMs, offsets.consumed(), offsets.stableEnds());
        noteStalls(stalls, timeMs, offsets.consumed(), offsets.routedEnds());
        noteStalls(openTransactions, timeMs, offsets.stableEnds(), offsets.inputEnds());
    }

    /** Notes that the broker did not answer in time. */
    synchronized void interrupted() {
        observedSinceMs = Long.MAX_VALUE;
        stalls.clear();
        openTransactions.clear();
    }

    /** See {@link InputProgress#caughtUp}. */
    synchronized boolean caughtUp(int partition, long fromMs, long quietMs) {
        long completeMs = completeToMs.getOrDefault(partition, Long.MIN_VALUE);
        long startMs = Math.max(fromMs, observedSinceMs);
        return completeMs >= startMs && completeMs - startMs >= quietMs;
    }

    /** Since when the partition has had records waiting and none committed; empty if none waits. */
    synchronized OptionalLong stalledSinceMs(TopicPartition partition) {
        Stall stall = stalls.get(partition);
        return stall == null ? OptionalLong.empty() : OptionalLong.of(stall.sinceMs());
    }

    /** An input partition that one open transaction has kept from being read since before this time. */
    synchronized Optional<TopicPartition> blockedSince(long timeMs) {
        return openTransactions.entrySet().stream()
                .filter(open -> open.getValue().sinceMs() < timeMs)
                .map(Map.Entry::getKey)
                .findAny();
    }

    private void advanceRouted(Offsets offsets) {
        routed.entrySet().removeIf(marker -> {
            boolean passed = offsets.reached(marker.getKey(), marker.getValue().end());
            if (passed) {
                completeToMs.put(marker.getKey().partition(), marker.getValue().timeMs());
            }
            return passed;
        });
    }

    /** Keeps, for each partition whose position is short of its end, since when that position has stood still. */
    private static void noteStalls(
            Map<TopicPartition, Stall> stalls,
            long timeMs,
            Map<TopicPartition, Long> positions,
            Map<TopicPartition, Long> ends) {
        ends.forEach((partition, end) -> {
            long position = positions.getOrDefault(partition, 0L);
            if (position >= end) {
                stalls.remove(partition);
            } else {
                stalls.merge(
                        partition, new Stall(position, timeMs), (old, now) -> old.offset() == position ? old : now);
            }
        });
    }
}

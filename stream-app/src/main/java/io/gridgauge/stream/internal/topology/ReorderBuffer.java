package io.gridgauge.stream.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.stream.internal.store.Input;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.Stream;

/**
 * Decides when, and in which order, one feeder's held inputs enter its journal. The inputs themselves are in the store.
 *
 * <p>Kafka keeps order within a partition only, and with a backlog one partition may be routed hours ahead of another.
 * Its readings would then run the feeder's clock forward and make all the others late. So readings go straight through
 * only while they are keyed by their feeder and come from one partition. Any other is <i>scattered</i>: it waits until
 * the input is <i>complete</i> for it, in that everything produced until a little after its arrival has arrived too, and then
 * leaves with all that is earlier in event time. A change of registration waits likewise for the readings that were
 * produced before it.
 */
final class ReorderBuffer {
    /** Stands for one held input. */
    record HeldInput(long number, long arrivalMs, long producedMs, long eventTimeMs, int readings, boolean scattered) {}

    private static final int NO_PARTITION = -1;

    private final byte[] feederKey;
    private final Set<HeldInput> readings = new LinkedHashSet<>();
    private final Deque<HeldInput> changes = new ArrayDeque<>();
    private int lastPartition = NO_PARTITION;
    private int scatteredCount;
    private long readingCount;
    private long nextNumber;

    ReorderBuffer(String feeder) {
        feederKey = feeder.getBytes(UTF_8);
    }

    boolean isEmpty() {
        return readings.isEmpty() && changes.isEmpty();
    }

    long readingCount() {
        return readingCount;
    }

    /** The number under which to hold the next input. */
    long nextNumber() {
        return nextNumber;
    }

    /** Lets an input by if it need not wait at all. */
    boolean pass(Input input, boolean registered) {
        if (input.kind() != Input.Kind.READINGS) {
            return input.kind() == Input.Kind.REGISTRATION && !registered && changes.isEmpty();
        }
        if (!registered || !isEmpty() || isScattered(input)) {
            return false;
        }
        lastPartition = input.origin().partition();
        return true;
    }

    /** Numbers must rise. */
    void admit(long number, Input input, long nowMs) {
        boolean isReadings = input.kind() == Input.Kind.READINGS;
        boolean scattered = isReadings && isScattered(input);
        HeldInput held = new HeldInput(
                number, nowMs, input.origin().timestampMs(), input.firstTimeMs(), input.readings(), scattered);
        (isReadings ? readings : changes).add(held);
        scatteredCount += scattered ? 1 : 0;
        readingCount += held.readings();
        nextNumber = number + 1;
        lastPartition = isReadings ? input.origin().partition() : lastPartition;
    }

    /**
     * Removes and returns, in order, some of what may enter the journal now. A change comes last, since what follows
     * depends on it.
     *
     * @param complete whether the input is complete for an arrival time
     */
    List<HeldInput> release(boolean registered, LongPredicate complete, int limit) {
        HeldInput change = changes.peekFirst();
        if (change == null) {
            return registered ? remove(due(complete).limit(limit)) : List.of();
        }
        if (!complete.test(change.arrivalMs())) {
            return List.of();
        }
        Stream<HeldInput> before = readings.stream().filter(held -> held.producedMs() <= change.producedMs());
        List<HeldInput> released = registered ? remove(ordered(before).limit(limit)) : new ArrayList<>();
        if (released.size() < limit) {
            released.add(changes.removeFirst());
        }
        return released;
    }

    /** Removes and returns the oldest readings, as long as their arrival times pass the test. */
    List<HeldInput> expire(LongPredicate expired, int limit) {
        return changes.isEmpty() ? remove(oldest(expired).limit(limit)) : List.of();
    }

    private Stream<HeldInput> due(LongPredicate complete) {
        if (scatteredCount == 0) {
            return readings.stream();
        }
        return oldest(complete).map(HeldInput::eventTimeMs).max(Long::compare).stream()
                .flatMap(horizonMs -> ordered(readings.stream().filter(held -> held.eventTimeMs() <= horizonMs)));
    }

    private Stream<HeldInput> oldest(LongPredicate arrival) {
        return readings.stream().takeWhile(held -> arrival.test(held.arrivalMs()));
    }

    private Stream<HeldInput> ordered(Stream<HeldInput> inputs) {
        return scatteredCount == 0 ? inputs : inputs.sorted(Comparator.comparingLong(HeldInput::eventTimeMs));
    }

    private List<HeldInput> remove(Stream<HeldInput> inputs) {
        List<HeldInput> removed = new ArrayList<>(inputs.toList());
        for (HeldInput held : removed) {
            readings.remove(held);
            scatteredCount -= held.scattered() ? 1 : 0;
            readingCount -= held.readings();
        }
        return removed;
    }

    private boolean isScattered(Input input) {
        return !Arrays.equals(input.origin().key(), feederKey)
                || (lastPartition != NO_PARTITION
                        && lastPartition != input.origin().partition());
    }
}

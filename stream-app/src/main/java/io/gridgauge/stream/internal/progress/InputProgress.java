package io.gridgauge.stream.internal.progress;

import org.apache.kafka.common.TopicPartition;

/** What a task may know about records that have not reached it yet. Thread-safe. */
public interface InputProgress {
    /**
     * Whether everything that the input topics received up to {@code quietMs} after {@code fromMs} has reached this
     * partition of the by-feeder topic. Times are this machine's wall clock. A time when the broker was unreachable
     * does not count as quiet, since producers could not write either.
     */
    boolean caughtUp(int partition, long fromMs, long quietMs);

    /** Notes that a task of this instance has started to read the partition. */
    default void reading(TopicPartition partition) {}

    /** Undoes one call of {@link #reading}. */
    default void released(TopicPartition partition) {}
}

package io.gridgauge.stream.internal.topology;

import java.time.Duration;

/** The time that the stream thread may spend on one kind of work before it must poll and commit again. */
final class TimeBudget {
    private static final long NANOS = Duration.ofMillis(250).toNanos();

    private final long startNanos = System.nanoTime();

    boolean hasTime() {
        return System.nanoTime() - startNanos < NANOS;
    }
}

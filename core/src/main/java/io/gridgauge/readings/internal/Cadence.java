package io.gridgauge.readings.internal;

import java.time.Duration;
import java.time.Instant;

/** A feeder's step, grace period and window, with the arithmetic on them. Steps are numbered from the epoch. */
public record Cadence(long stepMillis, long graceMillis, int window) {

    public static Cadence of(Duration step, Duration grace, int window) {
        return new Cadence(step.toMillis(), grace.toMillis(), window);
    }

    public Instant start(long step) {
        return Instant.ofEpochMilli(step * stepMillis);
    }

    public long stepOf(long millis) {
        return Math.floorDiv(millis, stepMillis);
    }

    /** The latest step whose grace period is over at this time. */
    public long lastEndedBy(long millis) {
        return stepOf(millis - graceMillis) - 1;
    }

    /** How many steps ahead of the clock a reading may be and still be kept until the clock gets there. */
    public long horizon() {
        return window + graceMillis / stepMillis + 2;
    }
}

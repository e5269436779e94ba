package io.gridgauge.stream.internal.solving;

import io.gridgauge.estimation.Settings;
import java.time.Instant;

/** The wall-clock span, in epoch milliseconds, in which a feeder's newest open step is happening. */
public record OpenSteps(long fromMs, long untilMs) {

    /** The step whose grace period ends at {@code until}. The sender's clock may be ahead by as much as the grace. */
    static OpenSteps closingAt(Instant until, Settings settings) {
        long spanMs = settings.step().toMillis() + 2 * settings.grace().toMillis();
        return new OpenSteps(until.toEpochMilli() - spanMs, until.toEpochMilli());
    }

    /** Whether the feeder is live and its step not over, so that a pause between its readings is no sign of the end. */
    public boolean inProgressAt(long nowMs) {
        return fromMs <= nowMs && nowMs < untilMs;
    }
}

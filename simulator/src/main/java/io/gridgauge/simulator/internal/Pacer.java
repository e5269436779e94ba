package io.gridgauge.simulator.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds events back until their turn on the wall clock.
 *
 * <p>The first event is due at once. Every later one is timed from that first event rather than from its predecessor,
 * so time spent between calls does not add up to a drift, and a caller that has fallen behind catches up.
 */
public final class Pacer {
    private final Speed speed;
    private final LongSupplier nanoClock;
    private @Nullable Instant firstEvent;
    private long firstNanos;

    public Pacer(Speed speed) {
        this(speed, System::nanoTime);
    }

    Pacer(Speed speed, LongSupplier nanoClock) {
        this.speed = speed;
        this.nanoClock = nanoClock;
    }

    /** How long until the event is due; zero if it is due already. A caller that batches flushes when it is not. */
    public Duration delayUntil(Instant eventTime) {
        if (firstEvent == null) {
            firstEvent = eventTime;
            firstNanos = nanoClock.getAsLong();
        }
        Duration ahead = Duration.between(firstEvent, eventTime);
        double dueNanos = (ahead.getSeconds() * 1e9 + ahead.getNano()) / speed.factor();
        return Duration.ofNanos((long) Math.max(0, dueNanos - (double) (nanoClock.getAsLong() - firstNanos)));
    }

    /** Sleeps until the event is due. */
    public void awaitTurn(Instant eventTime) throws InterruptedException {
        TimeUnit.NANOSECONDS.sleep(delayUntil(eventTime).toNanos());
    }
}

package io.gridgauge.readings.internal.clock;

import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Cadence;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;

/**
 * A feeder's event time, which no single sensor can drag ahead.
 *
 * <p>A reading moves the clock by itself only if that closes no step beyond the clock's own. The clock follows a
 * reading that is further ahead once most of the feeder's points have reported in that step, or once such readings
 * have kept coming while all others are silent. It is first set by the readings that most points agree on.
 */
public final class FeederClock {
    private static final long UNSET = Long.MIN_VALUE;
    private static final int MOST_STREAK_STEPS = 12;

    /** With this many steps waiting, readings are too sparse to wait for two that lie within a window. */
    private static final int STEPS_THAT_START = 4;

    private final Cadence cadence;
    private final Backlog backlog;
    private final Streak streak;
    private int[] recentPointCounts = new int[3];
    private long millis = UNSET;

    public FeederClock(Cadence cadence, Backlog backlog) {
        this.cadence = cadence;
        this.backlog = backlog;
        this.streak = new Streak(cadence.horizon());
    }

    public boolean isSet() {
        return millis != UNSET;
    }

    public long millis() {
        return millis;
    }

    /** The step that the clock is in or, while it is not set, the one with most points. */
    public long step() {
        return isSet() ? cadence.stepOf(millis) : busiestStep();
    }

    /** Whether a reading of this time may move the clock by itself. */
    public boolean isNear(long timeMillis) {
        return isSet() && cadence.lastEndedBy(timeMillis) <= step();
    }

    /** Whether the feeder's readings so far lead up to this time without a jump, or there are none. */
    boolean leadsUpTo(long timeMillis) {
        long step = cadence.stepOf(timeMillis);
        return isSet() ? isNear(timeMillis) : backlog.steps().isEmpty() || pointCount(step - 1) + pointCount(step) > 0;
    }

    /** Whether a key has been read in the clock's own step. */
    public boolean isLedBy(int key) {
        PendingStep pending = backlog.get(step());
        return pending != null && pending.hasKey(key);
    }

    /** Takes note of a reading that is not late, after it has entered the backlog. */
    public void observe(long timeMillis) {
        long step = cadence.stepOf(timeMillis);
        if (!isSet()) {
            streak.extend(step, step);
            startIfBorneOut(timeMillis);
        } else if (!isNear(timeMillis)) {
            streak.extend(step, step());
            long steps = Math.min(MOST_STREAK_STEPS, Math.max(2, 2L * usualPointCount()));
            if (hasMajority(step, 2) || (step == streak.lastStep() && streak.length() >= steps)) {
                millis = timeMillis;
                moveTo(step);
            }
        } else if (step >= step()) {
            streak.end();
            millis = Math.max(millis, timeMillis);
        }
    }

    /** Moves as far as the readings so far allow, now that no more are coming. */
    public void settle() {
        if (!isSet()) {
            startAt(busiestStep());
        }
        if (!isSet()) {
            return;
        }
        long last = streak.lastStep();
        if (streak.length() > 0 && last > step() && hasMajority(last, last - step() > cadence.horizon() ? 2 : 1)) {
            moveTo(last);
        }
        long reach = millis + cadence.graceMillis();
        for (PendingStep pending : backlog.steps()
                .subMap(step(), true, cadence.stepOf(reach), true)
                .values()) {
            millis = pending.latestMillis() <= reach ? Math.max(millis, pending.latestMillis()) : millis;
        }
        PendingStep own = backlog.get(step());
        if (own != null && own.commonSteps() > 1) {
            millis = (step() + own.commonSteps() - 1) * cadence.stepMillis();
        }
    }

    /** Learns how many points report in a step. */
    public void stepClosed(int pointCount) {
        if (pointCount > 0) {
            System.arraycopy(recentPointCounts, 0, recentPointCounts, 1, recentPointCounts.length - 1);
            recentPointCounts[0] = pointCount;
        }
    }

    public void goBack(long timeMillis) {
        millis = timeMillis;
        streak.end();
    }

    public void unset() {
        millis = UNSET;
        streak.end();
    }

    public void inherit(FeederClock old) {
        millis = old.millis;
        recentPointCounts = old.recentPointCounts.clone();
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putLongs("millis", millis);
        checkpoint.putInts("points", recentPointCounts);
        streak.save(checkpoint);
    }

    public void restore(Checkpoint checkpoint) {
        millis = checkpoint.getLong("millis");
        recentPointCounts = checkpoint.getInts("points");
        streak.restore(checkpoint);
    }

    /** Starts when a reading would close a well-read step shortly before it. Until then nothing is due anyway. */
    private void startIfBorneOut(long timeMillis) {
        long step = cadence.stepOf(timeMillis);
        NavigableMap<Long, PendingStep> steps = backlog.steps();
        boolean pressed = steps.size() >= STEPS_THAT_START || backlog.isFull();
        long first = pressed ? Long.MIN_VALUE : step - cadence.horizon();
        long last = backlog.isFull() ? step : cadence.lastEndedBy(timeMillis);
        int most = pointCount(busiestStep());
        for (long candidate : steps.subMap(first, true, last, true).descendingKeySet()) {
            if (2 * pointCount(candidate) >= most) {
                startAt(candidate);
                observe(timeMillis);
                return;
            }
        }
    }

    private void startAt(long step) {
        moveTo(step);
        for (PendingStep later : backlog.steps().tailMap(step, false).values()) {
            if (later.pointCount() > 0 && isNear(later.latestMillis())) {
                millis = later.latestMillis();
            }
        }
    }

    private void moveTo(long step) {
        PendingStep pending = backlog.get(step);
        if (pending != null) {
            millis = Math.max(millis, pending.latestMillis());
        }
    }

    private boolean hasMajority(long step, int leastPoints) {
        return pointCount(step) >= leastPoints && 2 * pointCount(step) > usualPointCount();
    }

    int usualPointCount() {
        int most = Arrays.stream(recentPointCounts).max().orElse(0);
        for (PendingStep pending :
                backlog.steps().subMap(step() - 2, true, step(), true).values()) {
            most = Math.max(most, pending.pointCount());
        }
        return most;
    }

    /** The earliest of the steps with most points. */
    private long busiestStep() {
        long busiest = 0;
        int most = 0;
        for (Map.Entry<Long, PendingStep> entry : backlog.steps().entrySet()) {
            if (entry.getValue().pointCount() > most) {
                busiest = entry.getKey();
                most = entry.getValue().pointCount();
            }
        }
        return busiest;
    }

    private int pointCount(long step) {
        PendingStep pending = backlog.get(step);
        return pending == null ? 0 : pending.pointCount();
    }
}

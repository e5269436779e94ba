package io.gridgauge.readings.internal.clock;

import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Cadence;

/**
 * Compares readings' times with the times at which they arrived. A reading from well after its arrival comes from a
 * wrong clock or from a simulation that runs fast. A simulation gets there with all its points, step by step, and soon
 * leaves the present behind; a wrong clock jumps there, or stays ahead while other readings keep coming on time.
 */
public final class ArrivalCheck {
    /** The arrival time of a reading that has none, as in a file. */
    public static final long UNKNOWN = Long.MIN_VALUE;

    /** A reading may be a step ahead of its arrival, within these bounds. */
    private static final long LEAST_TOLERANCE_MILLIS = 60_000;

    private static final long MOST_TOLERANCE_MILLIS = 600_000;

    /** Refused readings are a simulation's after all, once they have gained so many steps on their arrival. */
    private static final int GAINED_STEPS = 12;

    private final Cadence cadence;
    private final FeederClock clock;
    private final long tolerance;

    /** Punctual readings have to keep coming for this long to show that the feeder is live, with no gap as long. */
    private final long proof;

    private long firstPunctual = UNKNOWN;
    private long lastPunctual = UNKNOWN;

    /** The lead of the first in the present run of refused readings, and the latest one's time. */
    private long firstLead = UNKNOWN;

    private long lastRefused = UNKNOWN;

    public ArrivalCheck(Cadence cadence, FeederClock clock) {
        this.cadence = cadence;
        this.clock = clock;
        tolerance = Math.max(LEAST_TOLERANCE_MILLIS, Math.min(cadence.stepMillis(), MOST_TOLERANCE_MILLIS));
        proof = 3 * Math.max(cadence.stepMillis(), tolerance);
    }

    /** Takes note of a reading, and tells whether its time can be believed. */
    public boolean admits(long time, long arrival) {
        if (arrival == UNKNOWN) {
            return true;
        }
        if (time <= arrival + tolerance) {
            if (isPunctual(time, arrival)) {
                firstPunctual = lastPunctual + proof < arrival ? arrival : firstPunctual;
                lastPunctual = Math.max(lastPunctual, arrival);
                firstLead = UNKNOWN;
            }
            return true;
        }
        return !isLive(arrival) && (isClockAhead(arrival) || clock.leadsUpTo(time) || keepsGaining(time, arrival));
    }

    /** Whether readings have been arriving as they were measured for a while, and still are. */
    public boolean isLive(long arrival) {
        return arrival != UNKNOWN && lastPunctual + proof >= arrival && lastPunctual - firstPunctual >= proof;
    }

    /** Whether a reading or a clock of this time is about as old as a live feeder's. */
    public boolean isPunctual(long time, long arrival) {
        return arrival != UNKNOWN && time <= arrival + tolerance && time >= arrival - tolerance - cadence.stepMillis();
    }

    public boolean isClockAhead(long arrival) {
        return arrival != UNKNOWN && clock.isSet() && clock.millis() > arrival + tolerance;
    }

    public void inherit(ArrivalCheck old) {
        firstPunctual = old.firstPunctual;
        lastPunctual = old.lastPunctual;
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putLongs("arrivals", firstPunctual, lastPunctual, firstLead, lastRefused);
    }

    public void restore(Checkpoint checkpoint) {
        long[] saved = checkpoint.getLongs("arrivals");
        firstPunctual = saved[0];
        lastPunctual = saved[1];
        firstLead = saved[2];
        lastRefused = saved[3];
    }

    /** This is how a simulation shows that has left the present in a gap of its readings. */
    private boolean keepsGaining(long time, long arrival) {
        long gain = GAINED_STEPS * cadence.stepMillis();
        if (firstLead == UNKNOWN || Math.abs(time - lastRefused) > gain / 2) {
            firstLead = time - arrival;
        }
        lastRefused = time;
        return time - arrival - firstLead >= Math.max(gain, tolerance);
    }
}

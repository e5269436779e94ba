package io.gridgauge.readings.internal.clock;

import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.samples.Sample;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Decides when a clock that followed a wrong time goes back. Old readings may as well be a backfill or a replay, so the
 * points that led the clock ahead have to report behind it themselves, with no reading on time between. The longer the
 * clock has run where it is, the more steps that takes.
 */
public final class ClockRecovery {
    /** The most steps that it takes. A clock that has run for longer goes back only into a gap that it jumped. */
    private static final int MOST_STEPS = 12;

    /** To go back before a feeder's very first step takes so many steps more than it has run. */
    private static final int STEPS_BEFORE_START = 3;

    /** Most of fewer points than this may be one stray reading or two, so it takes several steps of them. */
    private static final int FEW_POINTS = 4;

    private static final int STEPS_OF_FEW_POINTS = 3;

    private final FeederClock clock;
    private final ArrivalCheck arrivals;
    private final PublishedPeriods published;

    /** The points that have reported in the latest such step, and in how many rising steps most points have. */
    private final SortedSet<Integer> keys = new TreeSet<>();

    private long lastStep;
    private long steps;

    public ClockRecovery(FeederClock clock, ArrivalCheck arrivals, PublishedPeriods published) {
        this.clock = clock;
        this.arrivals = arrivals;
        this.published = published;
    }

    /**
     * Takes note of a sample that is far behind the clock, and tells whether the clock is to go back to it.
     *
     * @param led whether the sample's point is among those that were read at the clock's time
     * @param run how many steps have closed since the clock jumped; 0 if the window still ends before the jump
     */
    public boolean goesBackTo(Sample sample, long step, boolean led, long arrival, long run) {
        if (!clock.isSet() || arrivals.isPunctual(clock.millis(), arrival) || (run > 0 && published.contains(step))) {
            return false;
        }
        boolean present = arrivals.isClockAhead(arrival) && arrivals.isPunctual(sample.timeMillis(), arrival);
        if (led) {
            count(step, sample.key());
        }
        boolean back = present ? steps > 0 || arrivals.isLive(arrival) : steps >= stepsNeeded(step, run);
        if (back) {
            clear();
        }
        return back;
    }

    /** Starts again, since a reading has borne the clock out. */
    public void clear() {
        keys.clear();
        steps = 0;
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putLongs("recovery", lastStep, steps);
        checkpoint.putInts("recovering", keys.stream().mapToInt(key -> key).toArray());
    }

    public void restore(Checkpoint checkpoint) {
        long[] saved = checkpoint.getLongs("recovery");
        lastStep = saved[0];
        steps = saved[1];
        for (int key : checkpoint.getInts("recovering")) {
            keys.add(key);
        }
    }

    private void count(long step, int key) {
        if (step != lastStep) {
            steps = step > lastStep ? steps : 0;
            lastStep = step;
            keys.clear();
        }
        if (keys.add(key) && keys.size() == clock.usualPointCount() / 2 + 1) {
            steps++;
        }
    }

    private long stepsNeeded(long step, long run) {
        if (clock.step() - step <= MOST_STEPS) {
            return Long.MAX_VALUE; // The readings catch up with the clock as soon.
        }
        if (published.hasAnyBefore(step)) {
            return Math.max(clock.usualPointCount() < FEW_POINTS ? STEPS_OF_FEW_POINTS : 1, Math.min(run, MOST_STEPS));
        }
        return run <= MOST_STEPS ? run + STEPS_BEFORE_START : Long.MAX_VALUE;
    }
}

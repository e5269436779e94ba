package io.gridgauge.readings.internal.clock;

import io.gridgauge.readings.Checkpoint;

/** A run of readings in rising steps, all ahead of the clock, with no reading on time between them. */
final class Streak {
    /** A gap this many times the one before it is another jump, not the next reading of a slow sensor. */
    private static final int JUMP = 4;

    private final long horizon;
    private long length;
    private long lastStep;
    private long lastGap;

    Streak(long horizon) {
        this.horizon = horizon;
    }

    /** The number of steps in the run. */
    long length() {
        return length;
    }

    /** The run's latest step, if it has any. */
    long lastStep() {
        return lastStep;
    }

    void end() {
        length = 0;
    }

    void extend(long step, long clockStep) {
        long gap = step - lastStep;
        if (length == 0 || gap < -horizon || gap > Math.max(horizon, JUMP * lastGap)) {
            length = 1;
            lastGap = step - clockStep;
            lastStep = step;
        } else if (gap > 0) {
            length++;
            lastGap = gap;
            lastStep = step;
        }
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putLongs("streak", length, lastStep, lastGap);
    }

    void restore(Checkpoint checkpoint) {
        long[] saved = checkpoint.getLongs("streak");
        length = saved[0];
        lastStep = saved[1];
        lastGap = saved[2];
    }
}

package io.gridgauge.estimation.internal.topology;

import io.gridgauge.readings.Checkpoint;

/** The steps that a search waits after it has found nothing. The wait doubles with each such search. */
final class BackOff {
    private final int first;
    private final int longest;
    private int left;
    private int next;

    BackOff(int first, int longest) {
        this.first = first;
        this.longest = longest;
        next = first;
    }

    /** Counts one step, and says whether to search in it. A step without cause, after the wait, halves the next one. */
    boolean admits(boolean cause) {
        if (left > 0) {
            left--;
            return false;
        }
        next = cause ? next : Math.max(first, next / 2);
        return cause;
    }

    void fail() {
        left = next;
        next = Math.min(longest, Math.max(1, 2 * next));
    }

    void reset() {
        left = 0;
        next = first;
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putInts("waits", left, next);
    }

    void restore(Checkpoint checkpoint) {
        int[] waits = checkpoint.getInts("waits");
        left = waits[0];
        next = waits[1];
    }
}

package io.gridgauge.stream.internal.solving;

/** When a feeder's journal has grown enough, in work to replay or in size, to be replaced by a snapshot. */
final class SnapshotSchedule {
    private static final int MAX_ENTRIES = 10_000;
    private static final int MIN_BYTES = 1 << 20;

    private final int interval;
    private int steps;
    private int entries;
    private long bytes;
    private long snapshotBytes;

    SnapshotSchedule(String feeder, int intervalSteps) {
        interval = intervalSteps;
        // Feeders close their steps together. Were their snapshots to fall together too, that step would be late.
        steps = Math.floorMod(feeder.hashCode(), intervalSteps);
    }

    void countEntry(int size, int stepsClosed) {
        steps += stepsClosed;
        entries++;
        bytes += size;
    }

    boolean isDue() {
        return steps >= interval || entries >= MAX_ENTRIES || bytes >= Math.max(MIN_BYTES, snapshotBytes);
    }

    void taken(int size) {
        steps = 0;
        entries = 0;
        bytes = 0;
        snapshotBytes = size;
    }
}

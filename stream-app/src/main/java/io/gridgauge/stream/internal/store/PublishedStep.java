package io.gridgauge.stream.internal.store;

/**
 * A feeder's last step on the estimates topic.
 *
 * @param startMs its start, in milliseconds since the epoch
 * @param inJournal whether it closes after the feeder's snapshot, and so comes again when the journal is replayed
 */
public record PublishedStep(long startMs, boolean inJournal) {
    /** The feeder has published nothing since it was registered. */
    public static final PublishedStep NONE = new PublishedStep(Long.MIN_VALUE, false);
}

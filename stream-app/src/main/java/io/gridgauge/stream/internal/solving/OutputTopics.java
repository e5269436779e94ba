package io.gridgauge.stream.internal.solving;

/** What the cluster lets the application write. Thread-safe. */
public interface OutputTopics {
    /** Whether the topic is to be written at all. */
    boolean isEnabled(String topic);

    /**
     * Whether a record is within its topic's size limit. One that is not would fail its transaction on every try, and
     * so stop all the feeders of its task.
     */
    boolean fits(OutputRecord record);
}

package io.gridgauge.readings;

/** Hears what became of each reading: exactly one of these calls is made for it. */
public interface ReadingListener {

    /** The reading has entered its step. */
    default void onUsed(Reading reading) {}

    /** The same point, time, value and sigma have been taken in before. */
    default void onDuplicate(Reading reading) {}

    default void onRejected(Reading reading, Rejection rejection) {}
}

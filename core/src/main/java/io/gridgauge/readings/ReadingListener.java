package io.gridgauge.readings;

/** Hears what became of each reading: it is used, a duplicate or rejected, and that is reported once. */
public interface ReadingListener {

    /** The reading has entered its step. */
    default void onUsed(Reading reading) {}

    /** The same point, time, value and sigma have been taken in before. */
    default void onDuplicate(Reading reading) {}

    default void onRejected(Reading reading, Rejection rejection) {}

    /** As {@link #onUsed(Reading)}, which it calls by default, with the phase that the reading named. */
    default void onUsed(PhaseReading reading) {
        onUsed(reading.reading());
    }

    /** As {@link #onDuplicate(Reading)}, which it calls by default, with the phase that the reading named. */
    default void onDuplicate(PhaseReading reading) {
        onDuplicate(reading.reading());
    }

    /** As {@link #onRejected(Reading, Rejection)}, which it calls by default, with the phase that the reading named. */
    default void onRejected(PhaseReading reading, Rejection rejection) {
        onRejected(reading.reading(), rejection);
    }
}

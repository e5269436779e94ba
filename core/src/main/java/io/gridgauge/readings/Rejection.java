package io.gridgauge.readings;

import java.util.Locale;

/**
 * Why a reading was not used.
 *
 * @param detail the cause in words, which may quote the sender's text
 */
public record Rejection(Reason reason, String detail) {

    /** A closed set of causes, small enough to label a metric. */
    public enum Reason {
        /** The reading belongs to another feeder. */
        WRONG_FEEDER,
        /** The point map has no such tag. */
        UNKNOWN_TAG,
        /** The network has no such bus. */
        UNKNOWN_BUS,
        /** The network has no such branch or switch. */
        UNKNOWN_BRANCH,
        /** The quantity cannot be read at that place, as with a flow at a bus that is not an end of the branch. */
        INVALID_POINT,
        /** The value is not finite, or not one that the quantity can have. */
        INVALID_VALUE,
        /** The sigma is negative or infinite. */
        INVALID_SIGMA,
        /** The source marked the value as bad. */
        BAD_QUALITY,
        /** The reading's step has left the window, and is older than late readings may be. */
        TOO_OLD,
        /** The time is far ahead of the feeder's clock, and other readings did not bear it out. */
        TOO_FAR_AHEAD,
        /** The step already holds as many readings as it may. */
        TOO_MANY;

        /** The spelling in records and metrics, such as {@code too_old}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}

package io.gridgauge.readings.internal;

/**
 * How closed steps are kept.
 *
 * @param lateSteps how many of them take late readings, if that is more than the window
 * @param rounded whether all but the newest are rounded to 32 bits, which is finer than any sigma
 */
public record Retention(int lateSteps, boolean rounded) {
    /** The window alone, to the last bit. */
    public static final Retention WINDOW = new Retention(0, false);
}

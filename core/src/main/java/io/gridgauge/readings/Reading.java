package io.gridgauge.readings;

import java.time.Instant;

/**
 * One value from one sensor, as it was sent. Any number is accepted here, so that a bad reading can be carried to
 * the place that rejects it with a reason.
 *
 * @param time when it was measured; only whole milliseconds count
 * @param feeder the id under which the feeder is registered
 * @param point what was measured
 * @param value in the quantity's unit or, for a tag, before the point map's scale
 * @param sigma the standard deviation in the value's unit, or {@link #NO_SIGMA}
 * @param good false if the source marked the value as bad, which means "not read"
 */
public record Reading(Instant time, String feeder, Point point, double value, double sigma, boolean good) {

    /** Stands for a sigma that was not stated. It is NaN: test for it with {@link #hasSigma()}. */
    public static final double NO_SIGMA = Double.NaN;

    /** A reading of good quality with no stated sigma. */
    public static Reading of(Instant time, String feeder, Point point, double value) {
        return new Reading(time, feeder, point, value, NO_SIGMA, true);
    }

    public boolean hasSigma() {
        return !Double.isNaN(sigma);
    }

    public Reading withSigma(double newSigma) {
        return new Reading(time, feeder, point, value, newSigma, good);
    }

    public Reading withValue(double newValue) {
        return new Reading(time, feeder, point, newValue, sigma, good);
    }

    public Reading withTime(Instant newTime) {
        return new Reading(newTime, feeder, point, value, sigma, good);
    }

    /** The same reading, marked as of bad quality. */
    public Reading markedBad() {
        return new Reading(time, feeder, point, value, sigma, false);
    }
}

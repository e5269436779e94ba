package io.gridgauge.simulator.internal;

import io.gridgauge.grid.InputException;

/**
 * How fast event time runs against the wall clock.
 *
 * @param factor seconds of event time per second of wall time; infinite means no waiting at all
 */
public record Speed(double factor) {
    public static final Speed REAL_TIME = new Speed(1);
    public static final Speed MAX = new Speed(Double.POSITIVE_INFINITY);

    public Speed {
        if (!(factor > 0)) {
            throw new InputException("the speed must be above zero, not " + factor);
        }
    }

    /** Reads {@code max}, or a factor such as {@code 60} or {@code 60x}. */
    public static Speed parse(String text) {
        String trimmed = text.strip();
        if (trimmed.equalsIgnoreCase("max")) {
            return MAX;
        }
        if (!trimmed.matches("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?[xX]?")) {
            throw new InputException("'" + text + "' is not a speed: give a factor such as 1 or 900, or max");
        }
        return new Speed(Double.parseDouble(trimmed.replaceFirst("[xX]$", "")));
    }

    public boolean isMax() {
        return Double.isInfinite(factor);
    }
}

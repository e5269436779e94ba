package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;

/** The checks that the model's values share. */
public final class Require {
    private static final int MAX_ID_LENGTH = 200;

    /** Far above any real figure, and low enough for products of a few figures to stay finite. */
    private static final double LARGEST = 1e30;

    private Require() {}

    public static void that(boolean condition, String complaint) {
        if (!condition) {
            throw new InputException(complaint);
        }
    }

    public static void id(String id) {
        that(!id.isBlank(), "an id must not be empty");
        that(id.length() <= MAX_ID_LENGTH, "an id has at most " + MAX_ID_LENGTH + " characters");
        that(
                id.chars().noneMatch(c -> Character.isISOControl(c) || c == '\uFFFD'),
                "an id must not contain control characters or undecodable bytes");
    }

    public static void finite(String name, double value) {
        if (!(Math.abs(value) <= LARGEST)) {
            throw new InputException(name + " must be a finite number of a plausible size, not " + value);
        }
    }

    public static void finite(String name, Complex value) {
        finite(name, value.re());
        finite(name, value.im());
    }

    public static void notNegative(String name, double value) {
        within(name, value, 0, LARGEST);
    }

    public static void positive(String name, double value) {
        finite(name, value);
        if (value < 1 / LARGEST) {
            throw new InputException(name + " must be above zero, not " + value);
        }
    }

    public static void within(String name, double value, double least, double most) {
        finite(name, value);
        if (value < least) {
            throw new InputException(name + " must be at least " + least + ", not " + value);
        }
        if (value > most) {
            throw new InputException(name + " must be at most " + most + ", not " + value);
        }
    }
}

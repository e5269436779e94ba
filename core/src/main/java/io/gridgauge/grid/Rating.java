package io.gridgauge.grid;

import io.gridgauge.grid.internal.model.Require;

/**
 * What a branch may carry. Its loading is the highest share of any of these; 0 means no limit of that kind.
 *
 * @param mva apparent power at either end
 */
public record Rating(double fromAmperes, double toAmperes, double mva) {
    public static final Rating NONE = new Rating(0, 0, 0);

    public Rating {
        Require.notNegative("the rated current", fromAmperes);
        Require.notNegative("the rated current", toAmperes);
        Require.notNegative("the rated power", mva);
    }

    public static Rating ofAmperes(double amperes) {
        return new Rating(amperes, amperes, 0);
    }

    public static Rating ofMva(double mva) {
        return new Rating(0, 0, mva);
    }
}

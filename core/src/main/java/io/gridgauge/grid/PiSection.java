package io.gridgauge.grid;

import io.gridgauge.grid.internal.model.Require;

/**
 * A series impedance with an admittance to earth at each end, per unit.
 *
 * @param reverseSeries the impedance as the to end sees it; differs from {@code series} only in network equivalents
 */
public record PiSection(Complex series, Complex reverseSeries, Complex fromShunt, Complex toShunt) {
    /** No impedance at all. */
    public static final PiSection IDEAL = of(Complex.ZERO, Complex.ZERO);

    public PiSection {
        Require.finite("the impedance", series);
        Require.finite("the impedance", reverseSeries);
        Require.finite("the shunt admittance", fromShunt);
        Require.finite("the shunt admittance", toShunt);
    }

    /** A symmetric section, with half of {@code totalShunt} at each end. */
    public static PiSection of(Complex series, Complex totalShunt) {
        return new PiSection(series, series, totalShunt.times(0.5), totalShunt.times(0.5));
    }
}

package io.gridgauge.grid;

import io.gridgauge.grid.internal.model.Require;

/**
 * The shares of a power that vary with the voltage (constant current) and with its square (constant impedance). The
 * rest is constant.
 */
public record VoltageDependence(double pCurrent, double pImpedance, double qCurrent, double qImpedance) {
    public static final VoltageDependence CONSTANT_POWER = new VoltageDependence(0, 0, 0, 0);
    public static final VoltageDependence CONSTANT_CURRENT = new VoltageDependence(1, 0, 1, 0);
    public static final VoltageDependence CONSTANT_IMPEDANCE = new VoltageDependence(0, 1, 0, 1);

    public VoltageDependence {
        for (double share : new double[] {pCurrent, pImpedance, qCurrent, qImpedance}) {
            Require.finite("a voltage-dependent share", share);
        }
    }
}

package io.gridgauge.formats.internal.opendss.constants;

import org.jspecify.annotations.Nullable;

/**
 * A conductor in the cross-section of a line, in metres and ohms per metre.
 *
 * @param height above ground; negative if it is buried
 * @param gmr the geometric mean radius, which sets the inductance
 * @param radius the outer radius, which sets the capacitance of a bare conductor
 */
public record PlacedConductor(
        double x,
        double height,
        double acOhms,
        double dcOhms,
        double gmr,
        double radius,
        @Nullable CableScreen screen) {
    double distanceTo(PlacedConductor other) {
        return StrictMath.hypot(x - other.x, height - other.height);
    }

    double distanceToImageOf(PlacedConductor other) {
        return StrictMath.hypot(x - other.x, Math.abs(height) + Math.abs(other.height));
    }
}

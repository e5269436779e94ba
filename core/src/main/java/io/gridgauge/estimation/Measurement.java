package io.gridgauge.estimation;

import io.gridgauge.readings.Point;

/**
 * All of a step's readings of one point, merged. The quantity is {@code vm_pu}, {@code va_deg}, {@code p_mw},
 * {@code q_mvar} or {@code i_a}, whichever unit the readings came in.
 *
 * @param held whether the value was carried on from an earlier step, for a point that reports by exception
 */
public record Measurement(Point.Located point, double value, double sigma, boolean held) {}

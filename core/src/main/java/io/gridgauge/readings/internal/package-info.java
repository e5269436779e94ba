/**
 * The time rules: readings become per-unit samples, samples merge into one slice per step, and slices roll through
 * a window. May use {@code grid} and {@code readings}.
 */
package io.gridgauge.readings.internal;

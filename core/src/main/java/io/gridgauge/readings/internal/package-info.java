/**
 * The time rules, and the slices that they give to a method. A reading passes through {@code samples}, {@code clock},
 * {@code history} and {@code combining}, and {@code Timeline} leads it there. May use {@code grid} and {@code readings}.
 */
package io.gridgauge.readings.internal;

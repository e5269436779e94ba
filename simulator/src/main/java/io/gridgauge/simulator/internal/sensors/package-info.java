/**
 * Where a simulated feeder's sensors are, how often they report and how noisy they are.
 *
 * <p>Uses {@code grid} and {@code readings}.
 */
package io.gridgauge.simulator.internal.sensors;

/**
 * Where a simulated feeder's sensors are, how often they report and how noisy they are.
 *
 * <p>Uses {@code grid}, {@code readings} and {@code errors}.
 */
package io.gridgauge.simulator.internal.sensors;

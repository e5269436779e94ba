/**
 * Turns a feeder's readings into estimates. Start at {@link io.gridgauge.estimation.FeederEstimator}. May use
 * {@code solver}, {@code grid} and {@code readings}.
 */
package io.gridgauge.estimation;

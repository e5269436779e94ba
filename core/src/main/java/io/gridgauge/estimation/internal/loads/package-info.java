/**
 * The load model: forecasts every injection and held voltage, as the fit's prior, and learns from the fit. May use
 * {@code fit} and what that uses.
 */
package io.gridgauge.estimation.internal.loads;

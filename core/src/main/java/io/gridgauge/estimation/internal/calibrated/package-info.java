/**
 * The default method. It forecasts every injection and held voltage from what it has learnt of the feeder, fits the
 * forecast to the readings on the AC equations, and learns from the fit. Tensor completion over the window finds which
 * buses move together. Uses the solver and {@code ac}; {@code docs/method.md} has the model.
 */
package io.gridgauge.estimation.internal.calibrated;

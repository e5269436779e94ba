/**
 * Weighted least squares on the exact power flow, with a Gaussian prior on the injections. Start at {@link
 * io.gridgauge.estimation.internal.fit.Fit}. May use {@code sparse}, {@code nodes} and {@code measurement}.
 */
package io.gridgauge.estimation.internal.fit;

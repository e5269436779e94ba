/**
 * What the estimator is not told: errors in the network file, and events that nobody reports. Each is recorded as the
 * finding that it should lead to.
 *
 * <p>Uses {@code grid}, {@code readings} and the kinds of {@link io.gridgauge.estimation.Finding}.
 */
package io.gridgauge.simulator.internal.errors;

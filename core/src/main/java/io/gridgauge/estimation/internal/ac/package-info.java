/**
 * Weighted least squares on the AC equations for one step, sparse throughout: the whole of {@code wls}, and the last
 * stage of {@code calibrated}. The methods differ only in the {@link io.gridgauge.estimation.internal.ac.Prior} that
 * they bring. Uses the grid and the readings; {@code docs/method.md} has the derivation.
 */
package io.gridgauge.estimation.internal.ac;

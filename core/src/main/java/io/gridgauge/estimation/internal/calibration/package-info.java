/**
 * Learns the network's continuous parameters and the meters' offsets, and adopts only what the evidence demands. Start
 * at {@link io.gridgauge.estimation.internal.calibration.Calibration}. May use {@code fit} and what that uses.
 */
package io.gridgauge.estimation.internal.calibration;

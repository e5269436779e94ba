/**
 * The tensor stage: completes rolling windows of injections and of voltage mismatches by warm-started BCG, and gives
 * their leading patterns to the fit as factors. May use the solver, {@code loads} and {@code fit}.
 */
package io.gridgauge.estimation.internal.tensor;

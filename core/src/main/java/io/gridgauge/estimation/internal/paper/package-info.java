/**
 * The four methods of While, Aswani, Chen and Caballero as they are written, on the raw per-unit tensor: {@code bcg},
 * {@code bcg-wls}, {@code static} and {@code dynamic}.
 *
 * <p>Uses the solver, the grid, the readings' slices and, for {@code bcg-wls}, the AC estimator.
 */
package io.gridgauge.estimation.internal.paper;

/**
 * The active set: the iterate as weighted atoms, its reweighting, and its warm start when the window slides.
 *
 * <p>Uses {@code atoms} and {@code objective}.
 */
package io.gridgauge.solver.internal.activeset;

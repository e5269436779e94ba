/**
 * The objective: convex quadratic terms, each with its Gram matrix over the active atoms.
 *
 * <p>Uses {@code atoms}, and EJML for singular values.
 */
package io.gridgauge.solver.internal.objective;

/**
 * The separation oracle: a heuristic that finds the next atom, and the provers that bound what it missed.
 *
 * <p>Uses {@code atoms}, {@code objective} and {@code activeset}, ojAlgo and EJML.
 */
package io.gridgauge.solver.internal.oracle;

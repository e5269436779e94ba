/**
 * Blended conditional gradients (Braun, Pokutta, Tu and Wright) for a convex quadratic over the gauge ball
 * λ·conv{a⊗b⊗c}, with a, b and c sign vectors. {@link io.gridgauge.solver.internal.Bcg} is the entry point.
 *
 * <p>A tensor is an array of time slices, oldest first, each of N·M numbers with the site running fastest. Separate
 * arrays matter: the JIT vectorises a loop over several arrays only when they share one index.
 *
 * <p>Uses ojAlgo and EJML, and no package of gridgauge but {@code solver}.
 */
package io.gridgauge.solver.internal;

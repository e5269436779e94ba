/**
 * Physics-informed tensor completion for any domain: a shape, some observed entries and an affine residual go in, and
 * the completed tensor comes out. Start at {@link io.gridgauge.solver.Completion}.
 *
 * <p>The package knows nothing of electricity and uses no other package of gridgauge.
 */
package io.gridgauge.solver;

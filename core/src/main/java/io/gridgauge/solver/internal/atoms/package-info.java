/**
 * The vertices of the gauge ball as packed signs, and the products of signs with numbers.
 *
 * <p>Uses no other stage of the solver.
 */
package io.gridgauge.solver.internal.atoms;

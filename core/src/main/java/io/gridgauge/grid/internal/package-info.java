/**
 * The numbers behind a network: topology, admittance, elimination order, Newton-Raphson and branch flows, in per unit
 * and radians. Uses only {@code io.gridgauge.grid}. Not a public interface.
 */
package io.gridgauge.grid.internal;

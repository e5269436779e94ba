/**
 * The numbers behind a network, in per unit and radians: terminals and connections, switching, topology, admittance,
 * Newton-Raphson and branch flows. A balanced network is the case with one conductor.
 * Uses only {@code io.gridgauge.grid}. Not a public interface.
 */
package io.gridgauge.grid.internal;

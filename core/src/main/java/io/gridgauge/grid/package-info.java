/**
 * The model of a network, balanced or multi-phase, and its power flow. Uses no other package of gridgauge.
 *
 * <p>Impedances and admittances are per unit of the network's base power and of the buses' nominal voltages.
 */
package io.gridgauge.grid;

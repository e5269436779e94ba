/** Turns each branch, shunt and source impedance of a network into its primitive admittance matrix, per unit. */
package io.gridgauge.grid.internal.element;

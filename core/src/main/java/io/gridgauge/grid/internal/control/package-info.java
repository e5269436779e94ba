/** Lets the regulators, capacitor controls and voltage-holding generators of a multi-phase network settle. */
package io.gridgauge.grid.internal.control;

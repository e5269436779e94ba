/**
 * The equipment of a multi-phase network, conductor by conductor, in the units of nameplates: kV, kW, ohms and siemens.
 * {@link io.gridgauge.grid.internal.model.MultiPhaseBuilder} makes a network of it. Not a public interface.
 */
package io.gridgauge.grid.internal.model;

/** The impedance and capacitance of overhead lines and cables, from their conductors and geometry, in SI units. */
package io.gridgauge.formats.internal.opendss.constants;

/** Reads the networks that pandapower's {@code to_json} writes. Uses the grid model. */
package io.gridgauge.formats.internal.pandapower;

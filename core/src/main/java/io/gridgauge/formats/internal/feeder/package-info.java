/** The reader and the writer of gridgauge's own feeder file. Uses the grid model. */
package io.gridgauge.formats.internal.feeder;

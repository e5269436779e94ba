/**
 * What sensors report: readings, the point maps that resolve SCADA tags, and the checkpoint through which all state
 * is saved. May use {@code grid}.
 */
package io.gridgauge.readings;

/**
 * What the names, codes and units of a source of readings mean, for files and live feeds alike; the reader of point
 * maps; and the sort by time. A file passes through {@code layout} and {@code parsing}. May use {@code readings} and
 * {@code formats.internal}.
 */
package io.gridgauge.formats.internal.scada;

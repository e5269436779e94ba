/** Readings from long and wide tables, put in time order. May use {@code readings} and {@code formats.internal}. */
package io.gridgauge.formats.internal.scada;

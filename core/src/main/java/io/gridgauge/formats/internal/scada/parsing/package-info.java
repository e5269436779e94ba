/** From a file's rows, by their {@code layout}, its readings in time order. Start at {@code ReadingInput}. */
package io.gridgauge.formats.internal.scada.parsing;

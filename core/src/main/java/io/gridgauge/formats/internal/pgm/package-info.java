/** Reads power-grid-model's input datasets: the network, and its sensors as readings. Uses grid and readings. */
package io.gridgauge.formats.internal.pgm;

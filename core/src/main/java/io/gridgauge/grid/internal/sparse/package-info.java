/** Graphs and sparse elimination. These classes see only numbered vertices, and nothing of a network. */
package io.gridgauge.grid.internal.sparse;

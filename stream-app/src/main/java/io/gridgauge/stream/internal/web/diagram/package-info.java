/** How a network is drawn: a tree from its sources, a one-line layout of that tree, and its sections. */
package io.gridgauge.stream.internal.web.diagram;

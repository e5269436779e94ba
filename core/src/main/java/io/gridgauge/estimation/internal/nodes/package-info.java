/** A circuit as the estimator sees it: the nodes of the fit, their voltages, the tree of buses and the powers' scale. */
package io.gridgauge.estimation.internal.nodes;

/** A circuit as the estimator sees it: the nodes of the fit, their voltages and the powers' scale. */
package io.gridgauge.estimation.internal.nodes;

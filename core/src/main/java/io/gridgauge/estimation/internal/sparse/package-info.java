/** The sparse algebra of the fit: a symmetric saddle-point system in 4×4 blocks. It sees numbers only. */
package io.gridgauge.estimation.internal.sparse;

/** Places readings on a circuit, as equations in its voltages or as readings of its injections. May use {@code nodes}. */
package io.gridgauge.estimation.internal.measurement;

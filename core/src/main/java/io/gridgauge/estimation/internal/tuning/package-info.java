/** The statistical constants of {@code calibrated} and {@code wls}. */
package io.gridgauge.estimation.internal.tuning;

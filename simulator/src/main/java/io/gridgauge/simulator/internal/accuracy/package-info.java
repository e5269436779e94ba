/**
 * The cases of {@code bench accuracy}, and the tracking WLS that the estimator is compared with.
 *
 * <p>Uses the rest of the simulator, and EJML.
 */
package io.gridgauge.simulator.internal.accuracy;

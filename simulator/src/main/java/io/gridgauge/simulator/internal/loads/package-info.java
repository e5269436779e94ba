/**
 * What drives a simulated feeder: how its loads, its generation and its source voltage move in time.
 *
 * <p>A model sees nameplates only, never the network, so it uses nothing else in the simulator.
 */
package io.gridgauge.simulator.internal.loads;

/**
 * What goes wrong on a simulated feeder: in its sensors, on the way from them, and in the network itself. Every fault
 * in a reading is recorded, so that an estimator's suspicions can be checked.
 *
 * <p>Uses {@code grid}, {@code readings} and {@code sensors}.
 */
package io.gridgauge.simulator.internal.faults;

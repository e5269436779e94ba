package io.gridgauge.estimation.internal.calibrated;

/**
 * An injection that was read after its step had closed, per unit, with the feeder's {@link Activity} in that step.
 *
 * @param age how many steps before the newest estimated one it was taken
 */
record LateReading(long step, long age, int series, double value, double sigma, double demand, double sun) {}

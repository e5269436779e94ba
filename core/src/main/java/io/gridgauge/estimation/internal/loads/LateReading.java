package io.gridgauge.estimation.internal.loads;

/**
 * What late readings say of one series in an earlier step, per unit.
 *
 * @param age how many steps before the newest that was fitted
 * @param demand the shared factors, as they were estimated in that step
 */
public record LateReading(long step, long age, int series, double value, double variance, double demand, double sun) {}

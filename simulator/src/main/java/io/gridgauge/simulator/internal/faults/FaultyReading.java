package io.gridgauge.simulator.internal.faults;

import io.gridgauge.readings.Reading;

/**
 * A fault that befell a reading.
 *
 * @param reading as it is delivered, or would have been but for an outage
 * @param healthyValue what a healthy sensor would have shown, its noise included
 */
public record FaultyReading(Fault fault, Reading reading, double healthyValue) {}

package io.gridgauge.simulator.internal.faults;

import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;

/**
 * A fault that befell a reading.
 *
 * @param reading as it is delivered, or would have been but for an outage
 * @param healthyValue what a healthy sensor would have shown, its noise included
 */
public record FaultyReading(Fault fault, Reading reading, Phase phase, double healthyValue) {
    /** A fault in the delivery, which leaves the value as it is. */
    static FaultyReading ofDelivery(Fault fault, PhaseReading sent) {
        return new FaultyReading(
                fault, sent.reading(), sent.phase(), sent.reading().value());
    }
}

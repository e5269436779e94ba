package io.gridgauge.simulator.internal;

import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.faults.FaultyReading;
import java.time.Instant;
import java.util.List;

/**
 * One step of one feeder.
 *
 * @param time the step's start, which is also the time of the readings taken in it
 * @param readings those that arrive in this step, in order of arrival; delayed ones were taken earlier
 * @param faults what befell the readings that were taken in this step
 */
public record SimulatedStep(
        String feeder, Instant time, TrueState truth, List<Reading> readings, List<FaultyReading> faults) {
    public SimulatedStep {
        readings = List.copyOf(readings);
        faults = List.copyOf(faults);
    }
}

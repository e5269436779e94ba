package io.gridgauge.simulator.internal;

import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.faults.FaultyReading;
import java.time.Instant;
import java.util.List;

/**
 * One step of one feeder.
 *
 * @param time the step's start, which is also the time of the first readings taken in it
 * @param phaseReadings those that arrive in this step, in order of arrival; delayed ones were taken earlier
 * @param faults what befell the readings that were taken in this step
 */
public record SimulatedStep(
        String feeder, Instant time, TrueState truth, List<PhaseReading> phaseReadings, List<FaultyReading> faults) {

    public SimulatedStep {
        phaseReadings = List.copyOf(phaseReadings);
        faults = List.copyOf(faults);
    }

    /**
     * The readings of a balanced feeder.
     *
     * @throws IllegalStateException if one has a phase, which would be lost
     */
    public List<Reading> readings() {
        if (phaseReadings.stream().anyMatch(each -> each.phase() != Phase.ALL)) {
            throw new IllegalStateException("the readings of " + feeder + " have phases");
        }
        return phaseReadings.stream().map(PhaseReading::reading).toList();
    }
}

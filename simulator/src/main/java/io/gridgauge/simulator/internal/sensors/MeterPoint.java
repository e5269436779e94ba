package io.gridgauge.simulator.internal.sensors;

import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;

/** What a sensor reads: a quantity at a place, and the phase that it is of. */
public record MeterPoint(Point.Located point, Phase phase) {
    /** That of a reading which names its place, as simulated ones do. */
    public static MeterPoint of(PhaseReading reading) {
        return new MeterPoint((Point.Located) reading.reading().point(), reading.phase());
    }
}

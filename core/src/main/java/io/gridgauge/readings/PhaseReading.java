package io.gridgauge.readings;

import io.gridgauge.grid.Phase;

/** A reading, and the phase that it is of. The phase of a tag is that of its point map, unless this names one. */
public record PhaseReading(Reading reading, Phase phase) {
    /** A reading that names no phase. */
    public static PhaseReading of(Reading reading) {
        return new PhaseReading(reading, Phase.ALL);
    }
}

package io.gridgauge.stream.internal.wire;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Learning;

/** A feeder, and what its estimator may learn: the value and the headers of one record on the feeders topic. */
public record Registration(Feeder feeder, Learning learning) {
    public Registration {
        learning.lateSteps(feeder.settings().step()); // Throws if the two do not go together.
    }

    public static Registration of(Feeder feeder) {
        return new Registration(feeder, Learning.DEFAULTS);
    }
}

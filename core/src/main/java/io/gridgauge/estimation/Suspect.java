package io.gridgauge.estimation;

import io.gridgauge.readings.Point;

/**
 * A reading that the method distrusted, in the unit of the point's quantity.
 *
 * @param expected what the estimate says that the sensor should have read
 * @param normalisedResidual the difference, in standard deviations of the residual
 */
public record Suspect(Point.Located point, double value, double expected, double normalisedResidual, Cause cause) {

    /** The likely fault. */
    public enum Cause {
        /** One value far from what the other readings imply. */
        SPIKE,
        /** The sensor repeats one value while the state moves. */
        STUCK,
        /** The sensor errs to one side, step after step. */
        BIASED,
        /** No working feeder could give this value. */
        IMPLAUSIBLE,
        /** The reading has no place in this step's topology, as at a dead bus. */
        UNUSABLE
    }
}

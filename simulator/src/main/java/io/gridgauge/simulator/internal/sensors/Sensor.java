package io.gridgauge.simulator.internal.sensors;

import io.gridgauge.grid.internal.BranchFlows;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.readings.Point;

/**
 * One instrument.
 *
 * @param bus the index of the bus that it stands at; it is silent while that is dead
 * @param availability the chance that it reports in a step
 * @param relativeSigma its standard deviation as a share of the value
 * @param leastSigma its standard deviation for values near zero, in the quantity's unit
 */
record Sensor(Point.Located point, int bus, double availability, double relativeSigma, double leastSigma, Probe probe) {

    /** The true value, in the quantity's unit. */
    interface Probe {
        double read(BusState buses, BranchFlows flows);
    }

    double sigmaAt(double value) {
        return Math.max(leastSigma, relativeSigma * Math.abs(value));
    }
}

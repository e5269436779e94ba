package io.gridgauge.simulator.internal.sensors;

import io.gridgauge.readings.Quantity;

/**
 * One instrument.
 *
 * @param bus the index of the bus that it stands at
 * @param availability the chance that it reports live in a step
 * @param logged whether a smart meter delivers, next morning, the values that were not reported live
 * @param relativeSigma its standard deviation as a share of the value
 * @param leastSigma its standard deviation for values near zero, in the quantity's unit
 */
record SimulatedSensor(
        MeterPoint place, int bus, double availability, boolean logged, double relativeSigma, double leastSigma) {
    Quantity quantity() {
        return place.point().quantity();
    }

    double sigmaAt(double value) {
        return Math.max(leastSigma, relativeSigma * Math.abs(value));
    }
}

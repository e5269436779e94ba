package io.gridgauge.readings.internal.combining;

import java.util.List;

/** A value with its sigma, per unit, and whether it was carried on from an earlier step. */
record MeterValue(double value, double sigma, boolean held) {

    /** The sum of values whose errors are independent. */
    static MeterValue sum(List<MeterValue> values) {
        double sum = 0;
        double variance = 0;
        boolean held = true;
        for (MeterValue each : values) {
            sum += each.value;
            variance += each.sigma * each.sigma;
            held &= each.held;
        }
        return new MeterValue(sum, Math.sqrt(variance), held);
    }

    /** The plain mean of values whose errors are independent. */
    static MeterValue mean(List<MeterValue> values) {
        MeterValue sum = sum(values);
        return new MeterValue(sum.value / values.size(), sum.sigma / values.size(), sum.held);
    }

    /** The same, with a further independent error. */
    MeterValue widened(double error) {
        return new MeterValue(value, StrictMath.hypot(sigma, error), held);
    }

    /** The same angle, as near as whole turns can bring it to another. */
    MeterValue turnedTo(double angle) {
        return new MeterValue(angle + Math.IEEEremainder(value - angle, 2 * Math.PI), sigma, held);
    }
}

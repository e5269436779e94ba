package io.gridgauge.readings.internal.combining;

import io.gridgauge.readings.internal.Slice.Origin;
import java.util.List;

/** A value with its sigma, per unit, and where it comes from. */
record MeterValue(double value, double sigma, Origin origin) {

    /** The sum of values whose errors are independent. */
    static MeterValue sum(List<MeterValue> values) {
        double sum = 0;
        double variance = 0;
        Origin origin = Origin.HELD;
        for (MeterValue each : values) {
            sum += each.value;
            variance += each.sigma * each.sigma;
            origin = origin.and(each.origin);
        }
        return new MeterValue(sum, Math.sqrt(variance), origin);
    }

    /** The plain mean of values whose errors are independent. */
    static MeterValue mean(List<MeterValue> values) {
        MeterValue sum = sum(values);
        return new MeterValue(sum.value / values.size(), sum.sigma / values.size(), sum.origin);
    }

    /** The same, with a further independent error. */
    MeterValue widened(double error) {
        return new MeterValue(value, StrictMath.hypot(sigma, error), origin);
    }

    /** The same angle, as near as whole turns can bring it to another. */
    MeterValue turnedTo(double angle) {
        return new MeterValue(angle + Math.IEEEremainder(value - angle, 2 * Math.PI), sigma, origin);
    }
}

package io.gridgauge.readings.internal.samples;

import io.gridgauge.readings.Metering;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.internal.samples.Sample.Span;
import org.jspecify.annotations.Nullable;

/**
 * All that follows from a reading's point and phase, worked out once.
 *
 * @param fingerprint the same in any network
 * @param unit how many of the quantity's units make one per unit
 * @param entry null unless the point is a tag
 */
record MeteredPoint(
        long fingerprint, int key, double unit, Quantity quantity, PointMap.@Nullable Entry entry, Metering metering) {

    double scale() {
        return entry == null ? 1 : entry.scale();
    }

    /** A raw value in the quantity's unit. */
    double scaled(double raw) {
        return raw * scale() + (entry == null ? 0 : entry.offset());
    }

    /** The reading's sigma or else the point map's, in the quantity's unit; NaN if neither states one. */
    double statedSigma(Reading reading) {
        if (reading.hasSigma()) {
            return reading.sigma() * Math.abs(scale());
        }
        return entry == null ? Reading.NO_SIGMA : entry.sigma();
    }

    Span span() {
        return quantity.isTopology() || (entry != null && entry.hold()) ? Span.UNTIL_CHANGED : Span.STEP;
    }

    /** Whether a value is of a stretch of time, and not of a moment. */
    boolean hasInterval() {
        return quantity.isEnergy()
                || metering.stampedAtEnd()
                || metering.interval().isPresent();
    }
}

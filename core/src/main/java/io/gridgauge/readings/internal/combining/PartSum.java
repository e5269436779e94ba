package io.gridgauge.readings.internal.combining;

import io.gridgauge.readings.internal.Slice.Origin;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds up the parts of a power. One that was not read is inferred, and its error widens the sum's sigma. */
final class PartSum {
    /** How many steps before and after a missing value the part's own are looked at. */
    private static final int REACH = 96;

    /** With fewer pairs of values than this, their differences do not show how much a part changes. */
    private static final int LEAST_PAIRS = 8;

    /** The least error of an inferred part, as a share of its size. */
    private static final double LEAST_ERROR = 0.05;

    private final MeterHistory history;

    /**
     * One part in one step.
     *
     * @param sign 1 or -1: parts of the same sign, such as two imports, are taken to be alike
     * @param value null if it was not read
     */
    record Part(int key, double sign, @Nullable MeterValue value) {}

    PartSum(MeterHistory history) {
        this.history = history;
    }

    /**
     * The sum of parts of which at least one was read.
     *
     * @param rating the size that the whole may have
     */
    MeterValue of(List<Part> parts, long step, double rating) {
        List<MeterValue> values = new ArrayList<>(parts.size());
        double sharedError = 0;
        for (Part part : parts) {
            MeterValue value = part.value != null ? part.value : fromItsOwn(part.key, step, rating / parts.size());
            if (value == null) {
                // All that are guessed from the same few others may be off in the same direction.
                value = fromOthers(part, parts, rating);
                sharedError += value.sigma() / Math.sqrt(parts.size());
            }
            values.add(value);
        }
        return MeterValue.sum(values).widened(sharedError);
    }

    /** The part's value that is nearest in time, with the error that such a guess has had; null if it has none. */
    private @Nullable MeterValue fromItsOwn(int key, long step, double share) {
        double[] values = history.values(key, step - REACH, step + REACH);
        for (int lag = 1; lag <= REACH; lag++) {
            double nearest = Double.isNaN(values[REACH - lag]) ? values[REACH + lag] : values[REACH - lag];
            if (!Double.isNaN(nearest)) {
                double size = Math.max(Math.abs(nearest), share);
                double change = usualChange(values, lag);
                return new MeterValue(
                        nearest, Double.isNaN(change) ? size : Math.max(change, LEAST_ERROR * size), Origin.INFERRED);
            }
        }
        return null;
    }

    private static double usualChange(double[] values, int lag) {
        double squares = 0;
        int pairs = 0;
        for (int at = lag; at < values.length; at++) {
            double change = values[at] - values[at - lag];
            if (!Double.isNaN(change)) {
                squares += change * change;
                pairs++;
            }
        }
        return pairs < LEAST_PAIRS ? Double.NaN : Math.sqrt(squares / pairs);
    }

    /** The mean of the parts that count in the same direction or, without any, anything up to the whole rating. */
    private static MeterValue fromOthers(Part missing, List<Part> parts, double rating) {
        double sum = 0;
        double largest = 0;
        int alike = 0;
        for (Part part : parts) {
            if (part.value != null) {
                largest = Math.max(largest, Math.abs(part.value.value()));
                sum += part.sign == missing.sign ? part.value.value() : 0;
                alike += part.sign == missing.sign ? 1 : 0;
            }
        }
        return alike == 0
                ? new MeterValue(missing.sign * rating / 4, Math.max(largest, rating) / 2, Origin.INFERRED)
                : new MeterValue(
                        sum / alike, Math.max(Math.abs(sum / alike), rating / parts.size()) / 2, Origin.INFERRED);
    }
}

package io.gridgauge.estimation.internal.ac;

import io.gridgauge.estimation.Suspect;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.Slice;
import org.jspecify.annotations.Nullable;

/** One reading of a slice, placed on a circuit: it reads an injection, or a row of the voltages, or nothing. */
final class Meter {
    final int channel;
    final double value;
    final double sigma;
    final boolean held;

    /** The series that it reads, or -1. */
    int series = -1;

    @Nullable
    Row row;

    /** The series or the row is this times the reading. */
    int sign = 1;

    /** Why the reading is left out of the fit, if it is. */
    Suspect.@Nullable Cause fault;

    /** Whether it showed a real jump, for which the prior was widened. */
    boolean borneOut;

    /** What the last fit makes of the quantity. */
    double expected;

    /** The residual in units of its own sigma; zero where nothing else checks the reading. */
    double normalisedResidual;

    /** The share of an error in this reading that shows in its residual, from 0 to 1. */
    double redundancy;

    Meter(Slice slice, int position) {
        channel = slice.channel(position);
        value = slice.value(position);
        sigma = slice.sigma(position);
        held = slice.held(position);
    }

    Kind kind() {
        return Channel.kind(channel);
    }

    boolean placed() {
        return series >= 0 || row != null;
    }

    boolean used() {
        return fault == null && placed();
    }

    /** Sets the residual's figures. In a fit that used the reading, the estimate leans towards it. */
    void judge(double miss, double noise, double estimateVariance, double leastRedundancy) {
        double residualVariance = used() ? noise - estimateVariance : noise + estimateVariance;
        redundancy = used() ? Math.max(0, residualVariance / noise) : noise / residualVariance;
        normalisedResidual = !used() || redundancy > leastRedundancy ? miss / Math.sqrt(residualVariance) : 0;
    }

    double surprise() {
        return normalisedResidual * normalisedResidual;
    }
}

package io.gridgauge.estimation.internal.measurement;

import io.gridgauge.estimation.Suspect;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.internal.Channel;
import org.jspecify.annotations.Nullable;

/**
 * One reading of a step, placed on a circuit. It reads one of three things, or nothing: a series of the prior, a sum of
 * several at a meter node, or an equation in the voltages.
 */
public final class Meter {
    /** As it was read, which may name another phase than the one that it is placed on. */
    public final int channel;

    public final double value;

    /** As stated: the meter's class. */
    public final double sigma;

    /** Whether it was not read in this very step, but held from an earlier one or inferred. */
    public final boolean derived;

    public final MeterPlacement.Place place;

    // Copied from the place, which lies elsewhere in memory, since every pass over a step's meters asks for them.
    private final int series;
    private final boolean placed;

    /** What is taken off the value: the meter's learnt offset, and the network's known mismatch. */
    public double correction;

    /** The variance with which it is fitted. */
    public double noise;

    /** By factor of the prior, how far one unit of it moves the {@link #target}; null if none does. */
    public double @Nullable [] shift;

    /** Why the reading is left out of the fit, if it is. */
    public Suspect.@Nullable Cause fault;

    /** Whether it was this step's residual that got it left out, rather than its value or its sensor's history. */
    public boolean setAside;

    /** Whether it showed a real jump, for which the prior was widened. */
    public boolean borneOut;

    /** What the last fit says that it should have read. */
    public double expected;

    /** The residual in units of its own sigma; zero where nothing else checks the reading. */
    public double normalisedResidual;

    /** The share of an error in this reading that shows in its residual, from 0 to 1. */
    public double redundancy;

    /** For an ammeter, the chance that the current flows the other way than the fit took it to. */
    public double reversal;

    Meter(int channel, double value, double sigma, boolean derived, MeterPlacement.Place place) {
        this.channel = channel;
        this.value = value;
        this.sigma = sigma;
        this.derived = derived;
        this.place = place;
        series = place.series();
        placed = series >= 0 || place.sum() >= 0 || place.equation() != null;
        noise = sigma * sigma;
    }

    public Channel.Kind kind() {
        return Channel.kind(channel);
    }

    /** The series that it reads, or -1. */
    public int series() {
        return series;
    }

    public @Nullable MeasurementEquation equation() {
        return place.equation();
    }

    /** The value that the series, sum or equation is fitted to. */
    public double target() {
        return place.sign() * (value - correction);
    }

    public void setAside(Suspect.Cause cause) {
        fault = cause;
        setAside = true;
    }

    /** Undoes what this step's residuals decided of it. */
    public void clearVerdict() {
        fault = setAside ? null : fault;
        setAside = borneOut = false;
    }

    public boolean placed() {
        return placed;
    }

    public boolean used() {
        return fault == null && placed();
    }

    /** Whether it is a voltmeter on a phase, as opposed to one on a neutral. */
    public boolean isVoltmeter() {
        return kind() == Channel.Kind.VM && Channel.phase(channel) != Phase.N;
    }

    /** Sets the residual's figures. In a fit that used the reading, the estimate leans towards it. */
    public void judge(double miss, double variance, double estimateVariance, double leastRedundancy) {
        double residualVariance = used() ? variance - estimateVariance : variance + estimateVariance;
        redundancy = used() ? Math.max(0, residualVariance / variance) : variance / residualVariance;
        normalisedResidual = !used() || redundancy > leastRedundancy ? miss / Math.sqrt(residualVariance) : 0;
    }

    /** The squared normalised residual. */
    public double surprise() {
        return normalisedResidual * normalisedResidual;
    }

    /** The reading less what all the other readings and the prior expect of it. */
    public double discrepancy() {
        return used() && redundancy > 0 ? (value - expected) / redundancy : value - expected;
    }
}

package io.gridgauge.estimation.internal.fit;

import io.gridgauge.estimation.internal.measurement.Meter;
import java.util.ArrayList;
import java.util.List;

/**
 * What is believed of one step before its readings, per unit and by connection: the pseudo-measurements.
 *
 * <p>Injections and held voltages are Gaussian. Each connection has an error of its own, and all share a few
 * <em>factors</em> of mean zero, which move many at once. A <em>series</em> is a connection's p, at twice its index, or
 * its q, one further on. A series of variance zero is exact.
 */
public final class Prior {
    /** By series. */
    public final double[] mean;

    /** The covariance of each connection's own error: pp, pq and qq, from three times its index. */
    public final double[] covariance;

    /** The part of {@link #covariance} that was added because the readings showed a step in the load. */
    public final double[] widening;

    /** By series: its variance only says "not known", as for whatever a source supplies. */
    public final boolean[] free;

    /** By connection: whether the forecast rests on nothing, neither a nameplate nor a reading. */
    public final boolean[] guessed;

    /** By factor and series: how far one unit of the factor moves the series. */
    public final double[][] loading;

    /** By factor, above zero. */
    public final double[] factorVariance;

    public final List<HeldVoltage> held = new ArrayList<>();

    /** The voltage magnitude of a terminal at which a source or a generator holds it. */
    public static final class HeldVoltage {
        public final int terminal;
        public final double magnitude;

        /** The factor that moves it one for one, or -1. */
        public final int factor;

        public double variance;

        public HeldVoltage(int terminal, double magnitude, double variance, int factor) {
            this.terminal = terminal;
            this.magnitude = magnitude;
            this.variance = variance;
            this.factor = factor;
        }
    }

    public Prior(int connections, int factors) {
        mean = new double[2 * connections];
        covariance = new double[3 * connections];
        widening = new double[3 * connections];
        free = new boolean[2 * connections];
        guessed = new boolean[connections];
        loading = new double[factors][2 * connections];
        factorVariance = new double[factors];
    }

    public Prior copy() {
        Prior copy = new Prior(connections(), factors());
        copy.set(this);
        return copy;
    }

    /** Believes what another prior of the same size does. */
    public void set(Prior other) {
        take(0, other, 0, connections());
        System.arraycopy(other.factorVariance, 0, factorVariance, 0, factors());
        held.clear();
        other.held.forEach(one -> held.add(new HeldVoltage(one.terminal, one.magnitude, one.variance, one.factor)));
    }

    /** Believes of one connection what another prior, with the same factors, believes of one of its own. */
    public void take(int connection, Prior other, int its) {
        take(connection, other, its, 1);
    }

    private void take(int first, Prior other, int its, int count) {
        System.arraycopy(other.mean, 2 * its, mean, 2 * first, 2 * count);
        System.arraycopy(other.covariance, 3 * its, covariance, 3 * first, 3 * count);
        System.arraycopy(other.widening, 3 * its, widening, 3 * first, 3 * count);
        System.arraycopy(other.free, 2 * its, free, 2 * first, 2 * count);
        System.arraycopy(other.guessed, its, guessed, first, count);
        for (int f = 0; f < factors(); f++) {
            System.arraycopy(other.loading[f], 2 * its, loading[f], 2 * first, 2 * count);
        }
    }

    public int connections() {
        return guessed.length;
    }

    public int factors() {
        return factorVariance.length;
    }

    /** Whether this is a forecast, which always has factors, and not the vague prior of classical least squares. */
    public boolean isForecast() {
        return factors() > 0;
    }

    /** The variance of a series' own error. */
    public double variance(int series) {
        return covariance[diagonal(series)];
    }

    /** Declares a series unknown, to within this variance. */
    public void setFree(int series, double variance) {
        free[series] = true;
        covariance[diagonal(series)] = variance;
    }

    /** Allows for a step of about this much in a connection's p and q. */
    public void widen(int connection, double p, double q) {
        double[] added = {p * p, p * q, q * q};
        for (int k = 0; k < 3; k++) {
            covariance[3 * connection + k] += added[k];
            widening[3 * connection + k] += added[k];
        }
    }

    /** Whether a meter reads customers' power, as opposed to a voltage, a flow or what a source supplies. */
    public boolean isLoadMeter(Meter meter) {
        return meter.series() >= 0 ? !free[meter.series()] : meter.place.sum() >= 0;
    }

    /** Where a series stands on the diagonal of an array of 2×2 matrices, laid out like {@link #covariance}. */
    public static int diagonal(int series) {
        return 3 * (series / 2) + 2 * (series % 2);
    }
}

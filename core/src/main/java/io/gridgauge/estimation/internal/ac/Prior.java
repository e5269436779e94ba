package io.gridgauge.estimation.internal.ac;

import java.util.Arrays;

/**
 * What is believed of one step before its readings, per unit and by bus: the pseudo-readings.
 *
 * <p>Injections and held voltages are Gaussian. Each bus has an error of its own, and all share a few <em>factors</em>
 * of mean zero, which move many buses at once. A <em>series</em> is a bus's p, at index {@code 2 * bus}, or its q, one
 * further on. A series of variance zero is exact.
 */
public final class Prior {
    /** By series. */
    public final double[] mean;

    /** The covariance of each bus's own error: pp, pq and qq, from index {@code 3 * bus}. */
    public final double[] covariance;

    /** The part of {@link #covariance} that was added because the readings showed a step in the bus's load. */
    public final double[] widening;

    /** By series: its variance only says "not known", as for whatever a source supplies. */
    public final boolean[] free;

    /** By bus: the voltage magnitude, where {@link #vmVariance} is finite. */
    public final double[] vm;

    public final double[] vmVariance;

    /** By factor and series: how far one unit of the factor moves the series. */
    public final double[][] loading;

    /** By bus: the factor that moves its voltage one for one, or -1. */
    public final int[] vmFactor;

    /** By factor, above zero. */
    public final double[] factorVariance;

    public Prior(int buses, int factors) {
        mean = new double[2 * buses];
        covariance = new double[3 * buses];
        widening = new double[3 * buses];
        free = new boolean[2 * buses];
        vm = new double[buses];
        vmVariance = new double[buses];
        loading = new double[factors][2 * buses];
        vmFactor = new int[buses];
        factorVariance = new double[factors];
        Arrays.fill(vmVariance, Double.POSITIVE_INFINITY);
        Arrays.fill(vmFactor, -1);
    }

    public int buses() {
        return vm.length;
    }

    public int factors() {
        return factorVariance.length;
    }

    /** Whether this is a forecast, which always has factors, and not the vague prior of classical least squares. */
    boolean isForecast() {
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

    /** Allows for a step of about this much in a bus's p and q. */
    void widen(int bus, double p, double q) {
        double[] added = {p * p, p * q, q * q};
        for (int k = 0; k < 3; k++) {
            covariance[3 * bus + k] += added[k];
            widening[3 * bus + k] += added[k];
        }
    }

    /** Where a series stands on the diagonal of an array of 2×2 matrices, laid out like {@link #covariance}. */
    public static int diagonal(int series) {
        return 3 * (series / 2) + 2 * (series % 2);
    }
}

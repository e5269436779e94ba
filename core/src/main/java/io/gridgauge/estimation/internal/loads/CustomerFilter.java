package io.gridgauge.estimation.internal.loads;

import io.gridgauge.estimation.internal.tuning.Tuning.Priors;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Nameplate;
import java.util.Arrays;

/**
 * The Kalman filter of one customer, in units of its size. Five slow states are its levels, and four fast ones its
 * {@link Residuals}. The caller sets how p and q depend on them in each step.
 */
final class CustomerFilter {
    static final int BASE_P = 0;
    static final int BASE_Q = 1;
    static final int DEMAND_P = 2;
    static final int DEMAND_Q = 3;
    static final int SUN_P = 4;
    static final int LEVELS = 5;
    static final int STATES = LEVELS + Residuals.KINDS;

    /** An error of a level below this, in units of the size, is what rounding has left of none. */
    private static final double LEAST_SIGMA = 1e-6;

    final double[] mean = new double[STATES];

    /** The lower triangle, row by row: see {@link #at}. */
    private final double[] covariance = new double[at(STATES, 0)];

    /** The derivatives of p and q by each state. */
    final double[] p = new double[STATES];

    final double[] q = new double[STATES];

    /** The covariances of p and q with each state, as of the last {@link #project}. */
    private final double[] withP = new double[STATES];

    private final double[] withQ = new double[STATES];

    private final double[] startMean = new double[LEVELS];
    private final double[] startCovariance = new double[at(LEVELS, 0)];

    /** Starts from a nameplate, which is only roughly right and may not mention solar panels. */
    CustomerFilter(Nameplate plate, double size) {
        boolean unrated = plate.load().isZero() && plate.generation().isZero();
        Complex load = unrated
                ? new Complex(Priors.UNRATED_P, Priors.UNRATED_Q)
                : plate.load().times(1 / size);
        Complex made = plate.generation().times(1 / size);
        boolean dispatched = plate.role() == Nameplate.Role.GENERATOR;
        double vague = unrated ? Priors.UNRATED_DOUBT : 1;
        double roof = Math.abs(load.re());

        startMean[BASE_P] = dispatched ? made.re() : made.re() / 2;
        startMean[BASE_Q] = made.im() / 2;
        startMean[DEMAND_P] = -load.re();
        startMean[DEMAND_Q] = -load.im();
        startMean[SUN_P] = (dispatched ? 0 : made.re() / 2) + Priors.ROOF * roof;

        // The load may be larger or smaller than rated, partly steady, and of another power factor.
        doubtTogether(DEMAND_P, Priors.LOAD * vague * load.re(), DEMAND_Q, Priors.LOAD * vague * load.im());
        doubtTogether(BASE_P, Priors.STEADY * load.re(), BASE_Q, Priors.STEADY * load.im());
        doubt(DEMAND_Q, Priors.POWER_FACTOR * vague * load.abs());
        // Generation may be steady, or follow the sun or the demand; any roof may carry panels.
        doubtTogether(BASE_P, Priors.GENERATION * made.re(), SUN_P, dispatched ? 0 : -Priors.GENERATION * made.re());
        doubt(BASE_Q, Priors.GENERATION * made.im());
        doubtTogether(BASE_P, Priors.GENERATION * made.re(), DEMAND_P, -Priors.GENERATION * made.re());
        doubt(SUN_P, Priors.ROOF_DOUBT * roof + Priors.LOAD * Math.abs(made.re()));
        // No level is certain.
        doubt(BASE_P, Priors.LEAST_P);
        doubt(BASE_Q, Priors.LEAST_Q);
        System.arraycopy(startMean, 0, mean, 0, LEVELS);
        System.arraycopy(startCovariance, 0, covariance, 0, startCovariance.length);
    }

    /** Where the covariance of two states stands. */
    private static int at(int i, int j) {
        return i >= j ? i * (i + 1) / 2 + j : at(j, i);
    }

    private void doubt(int level, double sigma) {
        startCovariance[at(level, level)] += sigma * sigma;
    }

    /** Adds one source of error that moves two levels by these sigmas. */
    private void doubtTogether(int i, double sigmaI, int j, double sigmaJ) {
        startCovariance[at(i, i)] += sigmaI * sigmaI;
        startCovariance[at(j, j)] += sigmaJ * sigmaJ;
        startCovariance[at(i, j)] += sigmaI * sigmaJ;
    }

    /** What the nameplate suggests for a level: for a base, that is the steady generation. */
    double rated(int level) {
        return startMean[level];
    }

    double variance(int state) {
        return covariance[at(state, state)];
    }

    double covariance(int i, int j) {
        return covariance[at(i, j)];
    }

    /** The whole square matrix, row by row. */
    double[] covariance() {
        double[] square = new double[STATES * STATES];
        Arrays.setAll(square, k -> covariance(k / STATES, k % STATES));
        return square;
    }

    void setCovariance(double[] square) {
        for (int k = 0; k < square.length; k++) {
            covariance[at(k / STATES, k % STATES)] = square[k];
        }
    }

    /** The nameplate's doubt as independent errors of one sigma: row i is the i-th column of a Cholesky factor. */
    double[][] nameplateErrors() {
        double[][] errors = new double[LEVELS][LEVELS];
        for (int i = 0; i < LEVELS; i++) {
            for (int j = i; j < LEVELS; j++) {
                double left = startCovariance[at(i, j)];
                for (int k = 0; k < i; k++) {
                    left -= errors[k][i] * errors[k][j];
                }
                errors[i][j] = j == i ? Math.sqrt(Math.max(0, left)) : errors[i][i] > 0 ? left / errors[i][i] : 0;
            }
        }
        return errors;
    }

    /** How many of each of those errors lie between the nameplate and the levels. */
    double[] learntErrors() {
        double[][] errors = nameplateErrors();
        double[] amounts = new double[LEVELS];
        for (int i = 0; i < LEVELS; i++) {
            double left = mean[i] - startMean[i];
            for (int k = 0; k < i; k++) {
                left -= errors[k][i] * amounts[k];
            }
            amounts[i] = errors[i][i] > LEAST_SIGMA ? left / errors[i][i] : 0;
        }
        return amounts;
    }

    /** The square of a level's distance from the nameplate, in the nameplate's variances; 0 if it has none. */
    double nameplateSurprise(int level) {
        double miss = mean[level] - startMean[level], variance = startCovariance[at(level, level)];
        return variance > LEAST_SIGMA * LEAST_SIGMA ? miss * miss / variance : 0;
    }

    /** By how much the nameplate's variance of p or q, with each level's sigma so many times larger, exceeds today's. */
    double varianceShed(double[] derivatives, double[] times) {
        double sum = 0;
        for (int i = 0; i < LEVELS; i++) {
            for (int j = 0; j < LEVELS; j++) {
                sum += derivatives[i]
                        * derivatives[j]
                        * (times[i] * times[j] * startCovariance[at(i, j)] - covariance[at(i, j)]);
            }
        }
        return Math.max(0, sum);
    }

    /** Lets the levels forget this share of what was learnt, back towards the nameplate. */
    void forgetLevels(double share) {
        for (int i = 0; i < LEVELS; i++) {
            mean[i] += share / 2 * (startMean[i] - mean[i]);
        }
        for (int k = 0; k < startCovariance.length; k++) {
            covariance[k] += share * (startCovariance[k] - covariance[k]);
        }
    }

    /** Lets a state fade, and adds fresh variance to it. */
    void fade(int state, double persistence, double added) {
        mean[state] *= persistence;
        for (int j = 0; j < STATES; j++) {
            covariance[at(state, j)] *= persistence;
        }
        covariance[at(state, state)] = persistence * covariance[at(state, state)] + added;
    }

    /** Adds a 2×2 covariance to two states. */
    void widen(int i, int j, double ii, double ij, double jj) {
        covariance[at(i, i)] += ii;
        covariance[at(i, j)] += ij;
        covariance[at(j, j)] += jj;
    }

    /** Writes the covariance of p and q (pp, pq, qq) into {@code out}, and prepares an {@link #update}. */
    void project(double[] out) {
        for (int i = 0, k = 0; i < STATES; i++, k++) {
            double byP = 0, byQ = 0;
            for (int j = 0; j < i; j++, k++) {
                byP += covariance[k] * p[j];
                byQ += covariance[k] * q[j];
                withP[j] += covariance[k] * p[i];
                withQ[j] += covariance[k] * q[i];
            }
            withP[i] = byP + covariance[k] * p[i];
            withQ[i] = byQ + covariance[k] * q[i];
        }
        double pp = 0, pq = 0, qq = 0;
        for (int i = 0; i < STATES; i++) {
            pp += p[i] * withP[i];
            pq += p[i] * withQ[i];
            qq += q[i] * withQ[i];
        }
        out[0] = pp;
        out[1] = pq;
        out[2] = qq;
    }

    /** The part of p or q that the states before {@code end} make. */
    double expected(double[] derivatives, int end) {
        double sum = 0;
        for (int i = 0; i < end; i++) {
            sum += derivatives[i] * mean[i];
        }
        return sum;
    }

    /**
     * The Kalman update, from the score and information (pp, pq, qq) of the readings in p and q.
     *
     * @param levelGain the share of their optimal gain that the levels get, from 0 to 1
     * @param news the same for their covariance, which shrinks as if that were the gain
     */
    void update(double scoreP, double scoreQ, double pp, double pq, double qq, double levelGain, double news) {
        for (int i = 0; i < STATES; i++) {
            mean[i] += (i < LEVELS ? levelGain : 1) * (withP[i] * scoreP + withQ[i] * scoreQ);
            // Joseph's form for a gain that is cut back: only the block of the levels differs from the optimal update.
            double share = i < LEVELS ? news * (2 - news) : 1;
            double byP = share * (pp * withP[i] + pq * withQ[i]), byQ = share * (pq * withP[i] + qq * withQ[i]);
            for (int j = 0; j <= i; j++) {
                covariance[at(i, j)] -= byP * withP[j] + byQ * withQ[j];
            }
        }
    }
}

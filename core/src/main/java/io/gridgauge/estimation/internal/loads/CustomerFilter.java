package io.gridgauge.estimation.internal.loads;

import io.gridgauge.estimation.internal.tuning.Tuning.Priors;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Nameplate;
import java.util.Arrays;

/**
 * The Kalman filter of one customer, in units of its size. Five slow states are its levels, and four fast ones its
 * {@link Residuals}. The caller sets how its two <em>outputs</em>, p and q, depend on them in each step.
 *
 * <p>A feeder's filters lie end to end in one array. Thousands of them outgrow the processor's cache, and it can only
 * read ahead in memory that is in order.
 */
final class CustomerFilter {
    static final int BASE_P = 0;
    static final int BASE_Q = 1;
    static final int DEMAND_P = 2;
    static final int DEMAND_Q = 3;
    static final int SUN_P = 4;
    static final int LEVELS = 5;
    static final int STATES = LEVELS + Residuals.KINDS;

    static final int P = 0;
    static final int Q = 1;

    // Where each part of a filter starts. A covariance is its lower triangle, row by row.
    private static final int START_MEAN = 0;
    private static final int START_COVARIANCE = START_MEAN + LEVELS;
    private static final int MEAN = START_COVARIANCE + triangle(LEVELS, 0);
    private static final int COVARIANCE = MEAN + STATES;
    private static final int DERIVATIVES = COVARIANCE + triangle(STATES, 0);
    private static final int WITH_P = DERIVATIVES + 2 * STATES;
    private static final int WITH_Q = WITH_P + STATES;

    /** How many numbers a filter takes. */
    static final int SIZE = WITH_Q + STATES;

    /** An error of a level below this, in units of the size, is what rounding has left of none. */
    private static final double LEAST_SIGMA = 1e-6;

    /** The covariance of p and q, as of the last {@link #project}. */
    double pp;

    double pq;
    double qq;

    private final double[] all;
    private final int first;

    /**
     * Starts from a nameplate, which is only roughly right and may not mention solar panels.
     *
     * @param all the numbers of a feeder's filters, of which this is the one at {@code index}
     */
    CustomerFilter(Nameplate plate, double size, double[] all, int index) {
        this.all = all;
        first = SIZE * index;
        boolean unrated = plate.load().isZero() && plate.generation().isZero();
        Complex load = unrated
                ? new Complex(Priors.UNRATED_P, Priors.UNRATED_Q)
                : plate.load().times(1 / size);
        Complex made = plate.generation().times(1 / size);
        boolean dispatched = plate.role() == Nameplate.Role.GENERATOR;
        double vague = unrated ? Priors.UNRATED_DOUBT : 1;
        double roof = Math.abs(load.re());

        rate(BASE_P, dispatched ? made.re() : made.re() / 2);
        rate(BASE_Q, made.im() / 2);
        rate(DEMAND_P, -load.re());
        rate(DEMAND_Q, -load.im());
        rate(SUN_P, (dispatched ? 0 : made.re() / 2) + Priors.ROOF * roof);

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
        System.arraycopy(all, ratedAt(0, 0), all, at(0, 0), triangle(LEVELS, 0));
    }

    private static int triangle(int i, int j) {
        return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;
    }

    /** Where the covariance of two states stands. */
    private int at(int i, int j) {
        return first + COVARIANCE + triangle(i, j);
    }

    /** Where the nameplate's covariance of two levels stands. */
    private int ratedAt(int i, int j) {
        return first + START_COVARIANCE + triangle(i, j);
    }

    private void rate(int level, double value) {
        all[first + START_MEAN + level] = all[first + MEAN + level] = value;
    }

    private void doubt(int level, double sigma) {
        all[ratedAt(level, level)] += sigma * sigma;
    }

    /** Adds one source of error that moves two levels by these sigmas. */
    private void doubtTogether(int i, double sigmaI, int j, double sigmaJ) {
        doubt(i, sigmaI);
        doubt(j, sigmaJ);
        all[ratedAt(i, j)] += sigmaI * sigmaJ;
    }

    /** What the nameplate suggests for a level: for a base, that is the steady generation. */
    double rated(int level) {
        return all[first + START_MEAN + level];
    }

    double mean(int state) {
        return all[first + MEAN + state];
    }

    void scaleMean(int state, double by) {
        all[first + MEAN + state] *= by;
    }

    double variance(int state) {
        return covariance(state, state);
    }

    double covariance(int i, int j) {
        return all[at(i, j)];
    }

    double derivative(int output, int state) {
        return all[first + DERIVATIVES + STATES * output + state];
    }

    void setDerivative(int output, int state, double value) {
        all[first + DERIVATIVES + STATES * output + state] = value;
    }

    /** The nameplate's doubt as independent errors of one sigma: row i is the i-th column of a Cholesky factor. */
    double[][] nameplateErrors() {
        double[][] errors = new double[LEVELS][LEVELS];
        for (int i = 0; i < LEVELS; i++) {
            for (int j = i; j < LEVELS; j++) {
                double left = all[ratedAt(i, j)];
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
            double left = mean(i) - rated(i);
            for (int k = 0; k < i; k++) {
                left -= errors[k][i] * amounts[k];
            }
            amounts[i] = errors[i][i] > LEAST_SIGMA ? left / errors[i][i] : 0;
        }
        return amounts;
    }

    /** The square of a level's distance from the nameplate, in the nameplate's variances; 0 if it has none. */
    double nameplateSurprise(int level) {
        double miss = mean(level) - rated(level), variance = all[ratedAt(level, level)];
        return variance > LEAST_SIGMA * LEAST_SIGMA ? miss * miss / variance : 0;
    }

    /** By how much the nameplate's variance of an output, with each level's sigma so many times larger, exceeds today's. */
    double varianceShed(int output, double[] times) {
        double sum = 0;
        for (int i = 0; i < LEVELS; i++) {
            for (int j = 0; j < LEVELS; j++) {
                sum += derivative(output, i)
                        * derivative(output, j)
                        * (times[i] * times[j] * all[ratedAt(i, j)] - covariance(i, j));
            }
        }
        return Math.max(0, sum);
    }

    /** Lets the levels forget this share of what was learnt, back towards the nameplate. */
    void forgetLevels(double share) {
        for (int i = 0; i < LEVELS; i++) {
            all[first + MEAN + i] += share / 2 * (rated(i) - mean(i));
        }
        for (int k = first; k < first + triangle(LEVELS, 0); k++) {
            all[COVARIANCE + k] += share * (all[START_COVARIANCE + k] - all[COVARIANCE + k]);
        }
    }

    /** Lets a state fade, and adds fresh variance to it. */
    void fade(int state, double persistence, double added) {
        scaleMean(state, persistence);
        for (int j = 0; j < STATES; j++) {
            all[at(state, j)] *= persistence;
        }
        all[at(state, state)] = persistence * variance(state) + added;
    }

    /** Adds a 2×2 covariance to two states. */
    void widen(int i, int j, double ii, double ij, double jj) {
        all[at(i, i)] += ii;
        all[at(i, j)] += ij;
        all[at(j, j)] += jj;
    }

    /** Finds the covariance of p and q, and theirs with each state, which an {@link #update} needs. */
    void project() {
        int withP = first + WITH_P, withQ = first + WITH_Q;
        for (int i = 0, k = at(0, 0); i < STATES; i++, k++) {
            double p = derivative(P, i), q = derivative(Q, i), byP = 0, byQ = 0;
            for (int j = 0; j < i; j++, k++) {
                double covariance = all[k];
                byP += covariance * derivative(P, j);
                byQ += covariance * derivative(Q, j);
                all[withP + j] += covariance * p;
                all[withQ + j] += covariance * q;
            }
            all[withP + i] = byP + all[k] * p;
            all[withQ + i] = byQ + all[k] * q;
        }
        pp = pq = qq = 0;
        for (int i = 0; i < STATES; i++) {
            pp += derivative(P, i) * all[withP + i];
            pq += derivative(P, i) * all[withQ + i];
            qq += derivative(Q, i) * all[withQ + i];
        }
    }

    /** The part of an output that the states before {@code end} make. */
    double expected(int output, int end) {
        double sum = 0;
        for (int i = 0; i < end; i++) {
            sum += derivative(output, i) * mean(i);
        }
        return sum;
    }

    /**
     * The Kalman update, from the readings' score in p and q and their information (by pp, pq and qq).
     *
     * @param levelGain the share of their optimal gain that the levels get, from 0 to 1
     * @param news the same for their covariance, which shrinks as if that were the gain
     */
    void update(double scoreP, double scoreQ, double onPp, double onPq, double onQq, double levelGain, double news) {
        int withP = first + WITH_P, withQ = first + WITH_Q;
        for (int i = 0, k = at(0, 0); i < STATES; i++) {
            double p = all[withP + i], q = all[withQ + i];
            all[first + MEAN + i] += (i < LEVELS ? levelGain : 1) * (p * scoreP + q * scoreQ);
            // Joseph's form for a gain that is cut back: only the block of the levels differs from the optimal update.
            double share = i < LEVELS ? news * (2 - news) : 1;
            double byP = share * (onPp * p + onPq * q), byQ = share * (onPq * p + onQq * q);
            for (int j = 0; j <= i; j++, k++) {
                all[k] -= byP * all[withP + j] + byQ * all[withQ + j];
            }
        }
    }

    /** The mean, and then the whole square covariance, row by row. */
    double[] toArray() {
        double[] saved = new double[STATES + STATES * STATES];
        Arrays.setAll(saved, k -> k < STATES ? mean(k) : covariance(k / STATES - 1, k % STATES));
        return saved;
    }

    void restore(double[] saved) {
        System.arraycopy(saved, 0, all, first + MEAN, STATES);
        for (int k = STATES; k < saved.length; k++) {
            all[at(k / STATES - 1, k % STATES)] = saved[k];
        }
    }
}

package io.gridgauge.estimation.internal.loads;

import static io.gridgauge.estimation.internal.loads.CustomerFilter.BASE_P;
import static io.gridgauge.estimation.internal.loads.CustomerFilter.BASE_Q;
import static io.gridgauge.estimation.internal.loads.CustomerFilter.DEMAND_P;
import static io.gridgauge.estimation.internal.loads.CustomerFilter.DEMAND_Q;
import static io.gridgauge.estimation.internal.loads.CustomerFilter.LEVELS;
import static io.gridgauge.estimation.internal.loads.CustomerFilter.STATES;
import static io.gridgauge.estimation.internal.loads.CustomerFilter.SUN_P;
import static io.gridgauge.estimation.internal.loads.Residuals.KINDS;
import static io.gridgauge.estimation.internal.tuning.Tuning.Rates.WILDEST;

import io.gridgauge.estimation.internal.fit.Posterior;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Habits;
import io.gridgauge.estimation.internal.tuning.Tuning.Loads;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * What is known of the loads and generators at one connection:
 *
 * <pre>
 * p = base + demand · load · (1 + habit + r_load) + sun · panels · (1 + r_solar) + r_active
 * q = base + demand · load · (1 + habit + r_load) + r_reactive</pre>
 *
 * <p>Base, load and panels are its levels. The habit is what it did at this time on earlier days.
 */
public final class CustomerModel {
    /** How many {@link #nameplateErrors} there are. */
    public static final int NAMEPLATE_ERRORS = LEVELS;

    private static final int LOAD = LEVELS + Residuals.LOAD;
    private static final int ACTIVE = LEVELS + Residuals.ACTIVE;
    private static final int REACTIVE = LEVELS + Residuals.REACTIVE;
    private static final int SOLAR = LEVELS + Residuals.SOLAR;

    /** Its place among the customers. */
    public final int index;

    public final int connection;
    final double size;

    /** Whether it has no nameplate, and no reading has yet singled it out. */
    boolean guessed;

    /** How many readings of its own the levels remember. */
    double readings;

    private final boolean holdsVoltage;
    private final Residuals residuals;
    private final CustomerFilter filter;

    /** By kind: this customer's residual variance, as a multiple of the feeder's. */
    private final FisherScoring own = new FisherScoring(new double[] {1, 1, 1, 1}, Tuning.Rates.OWN_SIZE);

    /** Of the current step: the residuals before they faded, the habit, and the covariance of p and q. */
    private final double[] carried = new double[KINDS];

    private final double[] projected = new double[3];
    private double habit;

    CustomerModel(int index, int connection, Sizes sizes, Residuals residuals) {
        Nameplate plate = sizes.plate(connection);
        this.index = index;
        this.connection = connection;
        size = sizes.of(connection);
        guessed = sizes.unrated(connection);
        this.residuals = residuals;
        holdsVoltage = plate.role() == Nameplate.Role.GENERATOR;
        filter = new CustomerFilter(plate, size);
        for (int kind = 0; kind < KINDS; kind++) {
            filter.fade(LEVELS + kind, 0, settledVariance(kind));
        }
    }

    private double settledVariance(int kind) {
        return own.value[kind] * residuals.settledVariance(kind);
    }

    /** Moves so many steps on. */
    void advance(long steps) {
        double forgotten = Math.min(
                1, steps * residuals.wander * (settledVariance(Residuals.LOAD) + settledVariance(Residuals.ACTIVE)));
        filter.forgetLevels(forgotten);
        readings *= 1 - forgotten;
        for (int kind = 0; kind < KINDS; kind++) {
            double persistence = residuals.persistence(kind);
            double kept = steps == 1 ? persistence : StrictMath.pow(persistence, (double) steps);
            carried[kind] = filter.mean[LEVELS + kind];
            filter.fade(LEVELS + kind, kept, (1 - kept * kept) * settledVariance(kind));
        }
    }

    /** Writes this customer's forecast into the prior. */
    void forecast(Activity activity, DailyProfiles habits, Prior prior) {
        // The week's mean is left to the levels. If the habit could hold it too, each would grow to cancel the other.
        habit = (habits.sum[index] - habits.weight[index] * habits.mean(index)) / (habits.weight[index] + Habits.DOUBT);
        linearise(activity.value(Activity.DEMAND), activity.value(Activity.SUN));
        filter.project(projected);
        write(prior, STATES, activity.forecastVariance(Activity.DEMAND), activity.forecastVariance(Activity.SUN));
    }

    /** Writes what the levels say of an earlier step, whose residuals are unknown. */
    void recall(double demand, double sun, Prior prior) {
        habit = 0;
        linearise(demand, sun);
        filter.project(projected);
        for (int kind = 0; kind < KINDS; kind++) {
            double p = filter.p[LEVELS + kind], q = filter.q[LEVELS + kind];
            projected[0] += p * p * settledVariance(kind);
            projected[1] += p * q * settledVariance(kind);
            projected[2] += q * q * settledVariance(kind);
        }
        write(prior, LEVELS, 0, 0);
    }

    /** The mean is that of the first {@code states}, and the covariance the one that was last projected. */
    private void write(Prior prior, int states, double demandVariance, double sunVariance) {
        prior.guessed[connection] = guessed;
        double area = size * size;
        int p = 2 * connection, q = p + 1, at = 3 * connection;
        prior.mean[p] = size * (filter.expected(filter.p, states) + believedHabit() * filter.p[LOAD]);
        prior.loading[Activity.DEMAND][p] = size * filter.mean[DEMAND_P];
        prior.loading[Activity.SUN][p] = size * filter.mean[SUN_P];
        // An uncertain level times an uncertain factor adds the product of their variances.
        prior.covariance[at] = area
                * (projected[0] + demandVariance * filter.variance(DEMAND_P) + sunVariance * filter.variance(SUN_P));
        prior.covariance[at + 1] = 0;
        if (!holdsVoltage) {
            prior.mean[q] = size * (filter.expected(filter.q, states) + believedHabit() * filter.q[LOAD]);
            prior.loading[Activity.DEMAND][q] = size * filter.mean[DEMAND_Q];
            prior.covariance[at + 1] = area * (projected[1] + demandVariance * filter.covariance(DEMAND_P, DEMAND_Q));
            prior.covariance[at + 2] = area * (projected[2] + demandVariance * filter.variance(DEMAND_Q));
        }
    }

    private double believedHabit() {
        return residuals.habit.value[0] * habit;
    }

    private void linearise(double demand, double sun) {
        double[] x = filter.mean;
        // The load is all that is not rated as generation, however the fit has split it between base and demand.
        double load = x[BASE_P] - filter.rated(BASE_P) + demand * x[DEMAND_P];
        double busy = demand;
        if (load * x[DEMAND_P] < Loads.LEAST_DEMAND * x[DEMAND_P] * x[DEMAND_P]) {
            busy += Math.min(1, Loads.LEAST_DEMAND - load / x[DEMAND_P]);
        }
        filter.p[BASE_P] = 1;
        filter.p[DEMAND_P] = demand;
        filter.p[SUN_P] = sun;
        filter.p[LOAD] = x[BASE_P] - filter.rated(BASE_P) + busy * x[DEMAND_P];
        filter.p[ACTIVE] = norm(x[BASE_P] + demand * x[DEMAND_P], Loads.LEAST_ACTIVE);
        filter.p[SOLAR] = sun * Math.sqrt(x[SUN_P] * x[SUN_P] + filter.variance(SUN_P));
        if (!holdsVoltage) {
            filter.q[BASE_Q] = 1;
            filter.q[DEMAND_Q] = demand;
            filter.q[LOAD] = x[BASE_Q] - filter.rated(BASE_Q) + busy * x[DEMAND_Q];
            filter.q[REACTIVE] = norm(x[BASE_Q] + demand * x[DEMAND_Q], Loads.LEAST_REACTIVE);
        }
    }

    private static double norm(double a, double b) {
        return Math.sqrt(a * a + b * b);
    }

    /** The injection that the levels and the habit account for, per unit: of p for an even series, else of q. */
    public double level(int series) {
        double[] derivatives = series % 2 == 0 ? filter.p : filter.q;
        return size * (filter.expected(derivatives, LEVELS) + believedHabit() * derivatives[LOAD]);
    }

    /** The sigma of what the levels leave over, per unit; zero for a series that this model does not cover. */
    public double spread(int series) {
        double[] derivatives = series % 2 == 0 ? filter.p : filter.q;
        double variance = 0;
        for (int kind = 0; kind < KINDS; kind++) {
            variance += derivatives[LEVELS + kind] * derivatives[LEVELS + kind] * settledVariance(kind);
        }
        return size * Math.sqrt(variance);
    }

    /** Whether its levels rest on its own meter. */
    public boolean isMetered() {
        return readings >= Loads.METERED_READINGS;
    }

    /** What each independent error of its nameplate, of one sigma, would add to the last forecast, per unit. */
    public List<Complex> nameplateErrors() {
        return Arrays.stream(filter.nameplateErrors()).map(this::powerOf).toList();
    }

    /** How many of each of those errors its levels have learnt. */
    public double[] learntErrors() {
        return filter.learntErrors();
    }

    double nameplateSurprise(int level) {
        return filter.nameplateSurprise(level);
    }

    /** Per unit: see {@link CustomerFilter#varianceShed}. */
    double varianceShed(int series, double[] times) {
        return size * size * filter.varianceShed(series % 2 == 0 ? filter.p : filter.q, times);
    }

    private Complex powerOf(double[] levels) {
        return new Complex(size * Vectors.dot(levels, filter.p, LEVELS), size * Vectors.dot(levels, filter.q, LEVELS));
    }

    /** The p that one unit of demand draws, in units of the customer's size. */
    double load() {
        return filter.mean[DEMAND_P];
    }

    double ratedLoad() {
        return filter.rated(DEMAND_P);
    }

    void scaleLoad(double by) {
        filter.mean[DEMAND_P] *= by;
        filter.mean[DEMAND_Q] *= by;
    }

    /** Learns from the step's fit, and adds this customer's evidence to the feeder's residuals and to its own habits. */
    void learn(long bin, Prior prior, Posterior posterior, DailyProfiles habits) {
        int at = 3 * connection;
        double area = size * size;
        double[] jump = prior.widening;
        if (jump[at] + jump[at + 2] > 0) {
            double lasting = Loads.LASTING_JUMPS / area;
            filter.widen(BASE_P, BASE_Q, lasting * jump[at], lasting * jump[at + 1], lasting * jump[at + 2]);
            filter.project(projected);
        }
        double pp = area * posterior.information[at], pq = area * posterior.information[at + 1];
        double qq = area * posterior.information[at + 2];
        boolean read = posterior.isRead(connection);
        double explained =
                Math.min(1, Math.max(0, (pp * projected[0] + 2 * pq * projected[1] + qq * projected[2]) / 2));
        // Readings of a sum say the same of its parts in every step. Filters that run apart would take that as news
        // each time, and end up certain of a split that nobody measured. So an unread customer's levels learn only as
        // far as the readings single it out, and grow certain more slowly still.
        double levelGain = read ? 1 : Math.max(Loads.LEAST_LEVEL_GAIN, explained * explained * explained);
        guessed &= !read && explained < 0.25;
        readings += read ? 1 : 0;
        for (int kind = 0; kind < KINDS; kind++) {
            double byP = size * filter.p[LEVELS + kind], byQ = size * filter.q[LEVELS + kind];
            double score = posterior.score(connection, byP, byQ),
                    information = posterior.information(connection, byP, byQ);
            if (information > 0) {
                tune(kind, score, information, levelGain);
                if (kind == Residuals.LOAD) {
                    noteHabit(bin, score, information, habits);
                }
            }
        }
        filter.update(
                size * posterior.score[2 * connection],
                size * posterior.score[2 * connection + 1],
                pp,
                pq,
                qq,
                levelGain,
                read ? 1 : Loads.UNREAD_NEWS * levelGain);
    }

    /** Scores the size and the persistence of one residual, given the readings' score and information along it. */
    private void tune(int kind, double score, double information, double weight) {
        double variance = Math.min(filter.variance(LEVELS + kind), settledVariance(kind));
        double share = variance * information;
        double sizeScore = weight * share * (Math.min(WILDEST, score * score / information) - 1) / 2;
        double sizeInformation = weight * share * share / 2;
        residuals.innovation.add(kind, sizeScore, sizeInformation);
        own.add(kind, sizeScore - Loads.CONFORMITY * (own.value[kind] - 1) / (own.value[kind] + 1), sizeInformation);
        own.scale(kind, 1e-4, 1e4);
        double lost = -residuals.fading.value[kind] * carried[kind];
        residuals.fading.add(kind, weight * lost * score, weight * lost * lost * information);
    }

    /**
     * Draws the mean of the known customers' own multiples towards 1, and leaves their variances as they are. The feeder's
     * variance, which unknown customers have, is then that of an average customer and not of a median one.
     */
    static void centreSizes(List<CustomerModel> customers, Residuals residuals) {
        double[] sum = {1, 1, 1, 1}, weight = {1, 1, 1, 1}, by = new double[KINDS];
        for (CustomerModel customer : customers) {
            for (int kind = 0; kind < KINDS; kind++) {
                sum[kind] += customer.known(kind) * customer.own.value[kind];
                weight[kind] += customer.known(kind);
            }
        }
        for (int kind = 0; kind < KINDS; kind++) {
            by[kind] = 1 + Loads.CENTRING * (sum[kind] - weight[kind]) / Math.max(sum[kind], weight[kind]);
            residuals.innovation.value[kind] *= by[kind];
        }
        for (CustomerModel customer : customers) {
            for (int kind = 0; kind < KINDS; kind++) {
                customer.own.value[kind] /= 1 + customer.known(kind) * (by[kind] - 1);
            }
        }
    }

    /** How well its own variance is known, from 0 to 1. */
    private double known(int kind) {
        Tuning.Rate rate = Tuning.Rates.OWN_SIZE;
        return (own.information[kind] - rate.start()) / (rate.most() - rate.start());
    }

    private void noteHabit(long bin, double score, double information, DailyProfiles habits) {
        residuals.habit.add(0, habit * score, habit * habit * information);
        double weight = Math.min(1, filter.variance(LOAD) * information);
        habits.add(bin, index, believedHabit() + filter.mean[LOAD] + score / information, weight);
    }

    /**
     * Learns from a late reading of one series, per unit. The residuals then are taken to be today's, faded.
     *
     * @return what the levels leave over of it, per unit; {@link #spread} then answers for its step
     */
    double learnLate(LateReading late, long bin, DailyProfiles habits) {
        linearise(late.demand(), late.sun());
        habit = 0;
        boolean active = late.series() % 2 == 0;
        double[] derivatives = active ? filter.p : filter.q;
        double spread = spread(late.series());
        if (spread == 0) {
            return 0;
        }
        readings++;
        double leftOver = late.value() - level(late.series());
        double noise = late.variance() / (size * size);
        for (int kind = 0; kind < KINDS; kind++) {
            double kept = StrictMath.pow(residuals.persistence(kind), (double) late.age());
            double by = derivatives[LEVELS + kind];
            // Late readings come in runs, whose errors are alike: each counts for less than an independent one.
            noise +=
                    by * by * settledVariance(kind) * (1 - kept * kept) * (late.age() > 1 ? Tuning.Late.RUN_LENGTH : 1);
            derivatives[LEVELS + kind] *= kept;
        }
        filter.project(projected);
        double miss = late.value() / size - filter.expected(derivatives, STATES);
        double information = 1 / Math.max(projected[active ? 0 : 2] + noise, miss * miss / WILDEST);
        double score = miss * information;
        filter.update(
                active ? score : 0, active ? 0 : score, active ? information : 0, 0, active ? 0 : information, 1, 1);
        linearise(late.demand(), late.sun());
        double standard = Math.max(-Math.sqrt(WILDEST), Math.min(Math.sqrt(WILDEST), leftOver / spread));
        for (int kind = 0; kind < KINDS; kind++) {
            double by = size * derivatives[LEVELS + kind];
            double share = by * by * settledVariance(kind) / (spread * spread);
            if (kind == Residuals.LOAD && active && share > 0) {
                habits.add(bin, index, standard * spread / by, share);
            }
            own.add(kind, share * (standard * standard - 1) / 2, share * share / 2);
            own.scale(kind, 1e-4, 1e4);
        }
        return leftOver;
    }

    /** Takes over a customer's state from before the network changed; that size was {@code ratio} times this one. */
    void inherit(CustomerModel old, double ratio) {
        restore(old.toArray());
        guessed = old.guessed;
        readings = old.readings;
        for (int level = 0; level < LEVELS; level++) {
            filter.fade(level, ratio, 0);
        }
    }

    double[] toArray() {
        return Packing.join(filter.mean, filter.covariance(), own.value, own.information);
    }

    void restore(double[] saved) {
        guessed = false;
        double[] covariance = new double[STATES * STATES];
        Packing.split(saved, filter.mean, covariance, own.value, own.information);
        filter.setCovariance(covariance);
    }
}

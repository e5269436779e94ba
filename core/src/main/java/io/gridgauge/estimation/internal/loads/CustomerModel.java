package io.gridgauge.estimation.internal.loads;

import static io.gridgauge.estimation.internal.loads.CustomerFilter.BASE_P;
import static io.gridgauge.estimation.internal.loads.CustomerFilter.BASE_Q;
import static io.gridgauge.estimation.internal.loads.CustomerFilter.DEMAND_P;
import static io.gridgauge.estimation.internal.loads.CustomerFilter.DEMAND_Q;
import static io.gridgauge.estimation.internal.loads.CustomerFilter.LEVELS;
import static io.gridgauge.estimation.internal.loads.CustomerFilter.P;
import static io.gridgauge.estimation.internal.loads.CustomerFilter.Q;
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
    private final ResidualSizes own;
    private final CustomerFilter filter;

    /** Of the current step: the residuals before they faded, and the habit. */
    private final double[] carried = new double[KINDS];

    private double habit;

    /** @param filters the numbers of all the customers' filters */
    CustomerModel(int index, int connection, Sizes sizes, Residuals residuals, ResidualSizes own, double[] filters) {
        Nameplate plate = sizes.plate(connection);
        this.index = index;
        this.connection = connection;
        size = sizes.of(connection);
        guessed = sizes.unrated(connection);
        this.residuals = residuals;
        this.own = own;
        holdsVoltage = plate.role() == Nameplate.Role.GENERATOR;
        filter = new CustomerFilter(plate, size, filters, index);
        for (int kind = 0; kind < KINDS; kind++) {
            filter.fade(LEVELS + kind, 0, settledVariance(kind));
        }
    }

    private double settledVariance(int kind) {
        return own.settledVariance(index, kind);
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
            carried[kind] = filter.mean(LEVELS + kind);
            filter.fade(LEVELS + kind, kept, (1 - kept * kept) * settledVariance(kind));
        }
    }

    /** Writes this customer's forecast into the prior. */
    void forecast(Activity activity, DailyProfiles habits, Prior prior) {
        // The week's mean is left to the levels. If the habit could hold it too, each would grow to cancel the other.
        habit = (habits.sum[index] - habits.weight[index] * habits.mean(index)) / (habits.weight[index] + Habits.DOUBT);
        linearise(activity.value(Activity.DEMAND), activity.value(Activity.SUN));
        filter.project();
        write(prior, STATES, activity.forecastVariance(Activity.DEMAND), activity.forecastVariance(Activity.SUN));
    }

    /** Writes what the levels say of an earlier step, whose residuals are unknown. */
    void recall(double demand, double sun, Prior prior) {
        habit = 0;
        linearise(demand, sun);
        filter.project();
        for (int kind = 0; kind < KINDS; kind++) {
            double p = filter.derivative(P, LEVELS + kind), q = filter.derivative(Q, LEVELS + kind);
            filter.pp += p * p * settledVariance(kind);
            filter.pq += p * q * settledVariance(kind);
            filter.qq += q * q * settledVariance(kind);
        }
        write(prior, LEVELS, 0, 0);
    }

    /** The mean is that of the first {@code states}, and the covariance the one that was last projected. */
    private void write(Prior prior, int states, double demandVariance, double sunVariance) {
        prior.guessed[connection] = guessed;
        double area = size * size;
        int p = 2 * connection, q = p + 1, at = 3 * connection;
        prior.mean[p] = expected(P, states);
        prior.loading[Activity.DEMAND][p] = size * filter.mean(DEMAND_P);
        prior.loading[Activity.SUN][p] = size * filter.mean(SUN_P);
        // An uncertain level times an uncertain factor adds the product of their variances.
        prior.covariance[at] =
                area * (filter.pp + demandVariance * filter.variance(DEMAND_P) + sunVariance * filter.variance(SUN_P));
        prior.covariance[at + 1] = 0;
        if (!holdsVoltage) {
            prior.mean[q] = expected(Q, states);
            prior.loading[Activity.DEMAND][q] = size * filter.mean(DEMAND_Q);
            prior.covariance[at + 1] = area * (filter.pq + demandVariance * filter.covariance(DEMAND_P, DEMAND_Q));
            prior.covariance[at + 2] = area * (filter.qq + demandVariance * filter.variance(DEMAND_Q));
        }
    }

    private double believedHabit() {
        return residuals.habit.value[0] * habit;
    }

    private void linearise(double demand, double sun) {
        double base = filter.mean(BASE_P), perDemand = filter.mean(DEMAND_P), panels = filter.mean(SUN_P);
        // The load is all that is not rated as generation, however the fit has split it between base and demand.
        double load = base - filter.rated(BASE_P) + demand * perDemand;
        double busy = demand;
        if (load * perDemand < Loads.LEAST_DEMAND * perDemand * perDemand) {
            busy += Math.min(1, Loads.LEAST_DEMAND - load / perDemand);
        }
        filter.setDerivative(P, BASE_P, 1);
        filter.setDerivative(P, DEMAND_P, demand);
        filter.setDerivative(P, SUN_P, sun);
        filter.setDerivative(P, LOAD, base - filter.rated(BASE_P) + busy * perDemand);
        filter.setDerivative(P, ACTIVE, norm(base + demand * perDemand, Loads.LEAST_ACTIVE));
        filter.setDerivative(P, SOLAR, sun * Math.sqrt(panels * panels + filter.variance(SUN_P)));
        if (!holdsVoltage) {
            double baseQ = filter.mean(BASE_Q), perDemandQ = filter.mean(DEMAND_Q);
            filter.setDerivative(Q, BASE_Q, 1);
            filter.setDerivative(Q, DEMAND_Q, demand);
            filter.setDerivative(Q, LOAD, baseQ - filter.rated(BASE_Q) + busy * perDemandQ);
            filter.setDerivative(Q, REACTIVE, norm(baseQ + demand * perDemandQ, Loads.LEAST_REACTIVE));
        }
    }

    private static double norm(double a, double b) {
        return Math.sqrt(a * a + b * b);
    }

    /** The injection that the levels and the habit account for, per unit: of p for an even series, else of q. */
    public double level(int series) {
        return expected(series % 2, LEVELS);
    }

    /** What the habit and the first {@code states} make of p or q, per unit. */
    private double expected(int output, int states) {
        return size * (filter.expected(output, states) + believedHabit() * filter.derivative(output, LOAD));
    }

    /** The sigma of what the levels leave over, per unit; zero for a series that this model does not cover. */
    public double spread(int series) {
        double variance = 0;
        for (int kind = 0; kind < KINDS; kind++) {
            double by = filter.derivative(series % 2, LEVELS + kind);
            variance += by * by * settledVariance(kind);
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
        return size * size * filter.varianceShed(series % 2, times);
    }

    private Complex powerOf(double[] levels) {
        double[] p = new double[LEVELS], q = new double[LEVELS];
        Arrays.setAll(p, level -> filter.derivative(P, level));
        Arrays.setAll(q, level -> filter.derivative(Q, level));
        return new Complex(size * Vectors.dot(levels, p), size * Vectors.dot(levels, q));
    }

    /** The p that one unit of demand draws, in units of the customer's size. */
    double load() {
        return filter.mean(DEMAND_P);
    }

    double ratedLoad() {
        return filter.rated(DEMAND_P);
    }

    void scaleLoad(double by) {
        filter.scaleMean(DEMAND_P, by);
        filter.scaleMean(DEMAND_Q, by);
    }

    /** Learns from the step's fit, and adds this customer's evidence to the feeder's residuals and to its own habits. */
    void learn(long bin, Prior prior, Posterior posterior, DailyProfiles habits) {
        int at = 3 * connection;
        double area = size * size;
        double[] jump = prior.widening;
        if (jump[at] + jump[at + 2] > 0) {
            double lasting = Loads.LASTING_JUMPS / area;
            filter.widen(BASE_P, BASE_Q, lasting * jump[at], lasting * jump[at + 1], lasting * jump[at + 2]);
            filter.project();
        }
        double pp = area * posterior.information[at], pq = area * posterior.information[at + 1];
        double qq = area * posterior.information[at + 2];
        boolean read = posterior.isRead(connection);
        double explained = Math.min(1, Math.max(0, (pp * filter.pp + 2 * pq * filter.pq + qq * filter.qq) / 2));
        // Readings of a sum say the same of its parts in every step. Filters that run apart would take that as news
        // each time, and end up certain of a split that nobody measured. So an unread customer's levels learn only as
        // far as the readings single it out, and grow certain more slowly still.
        double levelGain = read ? 1 : Math.max(Loads.LEAST_LEVEL_GAIN, explained * explained * explained);
        guessed &= !read && explained < 0.25;
        readings += read ? 1 : 0;
        for (int kind = 0; kind < KINDS; kind++) {
            double byP = size * filter.derivative(P, LEVELS + kind), byQ = size * filter.derivative(Q, LEVELS + kind);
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
        double multiple = own.multiple(index, kind);
        own.learn(index, kind, sizeScore - Loads.CONFORMITY * (multiple - 1) / (multiple + 1), sizeInformation);
        double lost = -residuals.fading.value[kind] * carried[kind];
        residuals.fading.add(kind, weight * lost * score, weight * lost * lost * information);
    }

    private void noteHabit(long bin, double score, double information, DailyProfiles habits) {
        residuals.habit.add(0, habit * score, habit * habit * information);
        double weight = Math.min(1, filter.variance(LOAD) * information);
        habits.add(bin, index, believedHabit() + filter.mean(LOAD) + score / information, weight);
    }

    /**
     * Learns from a late reading of one series, per unit. The residuals then are taken to be today's, faded.
     *
     * @return what the levels leave over of it, per unit; {@link #spread} then answers for its step
     */
    double learnLate(LateReading late, long bin, DailyProfiles habits) {
        linearise(late.demand(), late.sun());
        habit = 0;
        int output = late.series() % 2;
        boolean active = output == P;
        double spread = spread(late.series());
        if (spread == 0) {
            return 0;
        }
        readings++;
        double leftOver = late.value() - level(late.series());
        double noise = late.variance() / (size * size);
        for (int kind = 0; kind < KINDS; kind++) {
            double kept = StrictMath.pow(residuals.persistence(kind), (double) late.age());
            double by = filter.derivative(output, LEVELS + kind);
            // Late readings come in runs, whose errors are alike: each counts for less than an independent one.
            noise +=
                    by * by * settledVariance(kind) * (1 - kept * kept) * (late.age() > 1 ? Tuning.Late.RUN_LENGTH : 1);
            filter.setDerivative(output, LEVELS + kind, by * kept);
        }
        filter.project();
        double miss = late.value() / size - filter.expected(output, STATES);
        double information = 1 / Math.max((active ? filter.pp : filter.qq) + noise, miss * miss / WILDEST);
        double score = miss * information;
        filter.update(
                active ? score : 0, active ? 0 : score, active ? information : 0, 0, active ? 0 : information, 1, 1);
        linearise(late.demand(), late.sun());
        double standard = Math.max(-Math.sqrt(WILDEST), Math.min(Math.sqrt(WILDEST), leftOver / spread));
        for (int kind = 0; kind < KINDS; kind++) {
            double by = size * filter.derivative(output, LEVELS + kind);
            double share = by * by * settledVariance(kind) / (spread * spread);
            if (kind == Residuals.LOAD && active && share > 0) {
                habits.add(bin, index, standard * spread / by, share);
            }
            own.learn(index, kind, share * (standard * standard - 1) / 2, share * share / 2);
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
        return Packing.join(filter.toArray(), own.toArray(index));
    }

    void restore(double[] saved) {
        guessed = false;
        double[] ofFilter = filter.toArray(), ofSizes = own.toArray(index);
        Packing.split(saved, ofFilter, ofSizes);
        filter.restore(ofFilter);
        own.restore(index, ofSizes);
    }
}

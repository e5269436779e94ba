package io.gridgauge.estimation.internal.calibrated;

import static io.gridgauge.estimation.internal.calibrated.BusFilter.BASE_P;
import static io.gridgauge.estimation.internal.calibrated.BusFilter.BASE_Q;
import static io.gridgauge.estimation.internal.calibrated.BusFilter.DEMAND_P;
import static io.gridgauge.estimation.internal.calibrated.BusFilter.DEMAND_Q;
import static io.gridgauge.estimation.internal.calibrated.BusFilter.LEVELS;
import static io.gridgauge.estimation.internal.calibrated.BusFilter.STATES;
import static io.gridgauge.estimation.internal.calibrated.BusFilter.SUN_P;
import static io.gridgauge.estimation.internal.calibrated.Residuals.KINDS;
import static io.gridgauge.estimation.internal.calibrated.Scoring.WILDEST;

import io.gridgauge.estimation.internal.ac.Posterior;
import io.gridgauge.estimation.internal.ac.Prior;
import io.gridgauge.grid.Nameplate;

/**
 * What is known of one bus that has a load or a generator:
 *
 * <pre>
 * p = base + demand · load · (1 + habit + r_load) + sun · panels · (1 + r_solar) + r_active
 * q = base + demand · load · (1 + habit + r_load) + r_reactive</pre>
 *
 * <p>Base, load and panels are its levels. The habit is what it did at this time on earlier days.
 */
final class BusModel {
    private static final int LOAD = LEVELS + Residuals.LOAD;
    private static final int ACTIVE = LEVELS + Residuals.ACTIVE;
    private static final int REACTIVE = LEVELS + Residuals.REACTIVE;
    private static final int SOLAR = LEVELS + Residuals.SOLAR;

    /** The weight of evidence at which half of a habit is believed. */
    private static final double HABIT_DOUBT = 3;

    /** The share of their optimal gain that the levels get however little the network says of the bus. */
    private static final double LEAST_LEVEL_GAIN = 0.02;

    /** A residual scales with the power that is drawn, but never with less than these shares of the bus's size. */
    private static final double LEAST_DEMAND = 0.15;

    private static final double LEAST_ACTIVE = 0.3;
    private static final double LEAST_REACTIVE = 0.1;

    /** How hard the bus's own variances are drawn back towards the feeder's. */
    private static final double CONFORMITY = 0.002;

    /**
     * The share of jumps that are taken to last. The base moves that far, and stays unsure until the next reading. Were
     * it all of them, every kettle would raise the base, and the wider residual that comes with it would hide the fall.
     */
    private static final double LASTING_JUMPS = 0.25;

    final int bus;
    final double size;

    private final boolean holdsVoltage;
    private final Residuals residuals;
    private final BusFilter filter;

    /** By kind: this bus's residual variance, as a multiple of the feeder's. */
    private final Scoring own = new Scoring(new double[] {1, 1, 1, 1}, 4, 25);

    /** Of the current step: the residuals before they faded, the habit, and the covariance of p and q. */
    private final double[] carried = new double[KINDS];

    private final double[] projected = new double[3];
    private double habit;

    BusModel(int bus, Nameplate plate, double size, Residuals residuals) {
        this.bus = bus;
        this.size = size;
        this.residuals = residuals;
        holdsVoltage = plate.role() == Nameplate.Role.GENERATOR;
        filter = new BusFilter(plate, size);
        for (int kind = 0; kind < KINDS; kind++) {
            filter.fade(LEVELS + kind, 0, settledVariance(kind));
        }
    }

    private double settledVariance(int kind) {
        return own.value[kind] * residuals.settledVariance(kind);
    }

    /** Moves so many steps on. */
    void advance(long steps) {
        filter.forgetLevels(Math.min(
                1, steps * residuals.wander * (settledVariance(Residuals.LOAD) + settledVariance(Residuals.ACTIVE))));
        for (int kind = 0; kind < KINDS; kind++) {
            double persistence = residuals.persistence(kind);
            double kept = steps == 1 ? persistence : StrictMath.pow(persistence, (double) steps);
            carried[kind] = filter.mean[LEVELS + kind];
            filter.fade(LEVELS + kind, kept, (1 - kept * kept) * settledVariance(kind));
        }
    }

    /** Writes this bus's forecast into the prior. */
    void predict(Activity activity, DailyProfiles habits, Prior prior) {
        // The day's mean is left to the levels. If the habit could hold it too, each would grow to cancel the other.
        habit = (habits.sum[bus] - habits.weight[bus] * habits.mean(bus)) / (habits.weight[bus] + HABIT_DOUBT);
        linearise(activity.value(Activity.DEMAND), activity.value(Activity.SUN));
        filter.project(projected);
        double demandVariance = activity.forecastVariance(Activity.DEMAND);
        double area = size * size;
        int p = 2 * bus, q = p + 1, at = 3 * bus;
        prior.mean[p] = size * (filter.expected(filter.p, STATES) + believedHabit() * filter.p[LOAD]);
        prior.loading[Activity.DEMAND][p] = size * filter.mean[DEMAND_P];
        prior.loading[Activity.SUN][p] = size * filter.mean[SUN_P];
        // An uncertain level times an uncertain factor adds the product of their variances.
        prior.covariance[at] = area
                * (projected[0]
                        + demandVariance * filter.variance(DEMAND_P)
                        + activity.forecastVariance(Activity.SUN) * filter.variance(SUN_P));
        prior.covariance[at + 1] = 0;
        if (!holdsVoltage) {
            prior.mean[q] = size * (filter.expected(filter.q, STATES) + believedHabit() * filter.q[LOAD]);
            prior.loading[Activity.DEMAND][q] = size * filter.mean[DEMAND_Q];
            prior.covariance[at + 1] =
                    area * (projected[1] + demandVariance * filter.covariance[STATES * DEMAND_P + DEMAND_Q]);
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
        if (load * x[DEMAND_P] < LEAST_DEMAND * x[DEMAND_P] * x[DEMAND_P]) {
            busy += Math.min(1, LEAST_DEMAND - load / x[DEMAND_P]);
        }
        filter.p[BASE_P] = 1;
        filter.p[DEMAND_P] = demand;
        filter.p[SUN_P] = sun;
        filter.p[LOAD] = x[BASE_P] - filter.rated(BASE_P) + busy * x[DEMAND_P];
        filter.p[ACTIVE] = norm(x[BASE_P] + demand * x[DEMAND_P], LEAST_ACTIVE);
        filter.p[SOLAR] = sun * Math.sqrt(x[SUN_P] * x[SUN_P] + filter.variance(SUN_P));
        if (!holdsVoltage) {
            filter.q[BASE_Q] = 1;
            filter.q[DEMAND_Q] = demand;
            filter.q[LOAD] = x[BASE_Q] - filter.rated(BASE_Q) + busy * x[DEMAND_Q];
            filter.q[REACTIVE] = norm(x[BASE_Q] + demand * x[DEMAND_Q], LEAST_REACTIVE);
        }
    }

    private static double norm(double a, double b) {
        return Math.sqrt(a * a + b * b);
    }

    /** The injection that the levels and the habit account for, per unit: of p for an even series, else of q. */
    double level(int series) {
        double[] derivatives = series % 2 == 0 ? filter.p : filter.q;
        return size * (filter.expected(derivatives, LEVELS) + believedHabit() * derivatives[LOAD]);
    }

    /** The sigma of what the levels leave over, per unit; zero for a series that this model does not cover. */
    double spread(int series) {
        double[] derivatives = series % 2 == 0 ? filter.p : filter.q;
        double variance = 0;
        for (int kind = 0; kind < KINDS; kind++) {
            variance += derivatives[LEVELS + kind] * derivatives[LEVELS + kind] * settledVariance(kind);
        }
        return size * Math.sqrt(variance);
    }

    /** The p that one unit of demand draws, in units of the bus's size. */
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

    /** Learns from the step's fit, and adds this bus's evidence to the feeder's residuals and to its own habits. */
    void learn(long step, Prior prior, Posterior posterior, DailyProfiles habits) {
        int at = 3 * bus;
        double area = size * size;
        double[] jump = prior.widening;
        if (jump[at] + jump[at + 2] > 0) {
            double lasting = LASTING_JUMPS / area;
            filter.widen(BASE_P, BASE_Q, lasting * jump[at], lasting * jump[at + 1], lasting * jump[at + 2]);
            filter.project(projected);
        }
        double pp = area * posterior.information[at], pq = area * posterior.information[at + 1];
        double qq = area * posterior.information[at + 2];
        boolean read = posterior.readWeight(2 * bus) + posterior.readWeight(2 * bus + 1) > 0;
        double explained =
                Math.min(1, Math.max(0, (pp * projected[0] + 2 * pq * projected[1] + qq * projected[2]) / 2));
        // Readings of a sum say the same of its parts in every step. Filters that run apart would take that as news
        // each time, and end up certain of a split that nobody measured. So an unread bus's levels learn only as far
        // as the readings single it out.
        double levelGain = read ? 1 : Math.max(LEAST_LEVEL_GAIN, explained * explained * explained);
        for (int kind = 0; kind < KINDS; kind++) {
            double byP = size * filter.p[LEVELS + kind], byQ = size * filter.q[LEVELS + kind];
            double score = posterior.score(bus, byP, byQ), information = posterior.information(bus, byP, byQ);
            if (information > 0) {
                tune(kind, score, information, levelGain);
                if (kind == Residuals.LOAD) {
                    noteHabit(step, score, information, habits);
                }
            }
        }
        filter.update(size * posterior.score[2 * bus], size * posterior.score[2 * bus + 1], pp, pq, qq, levelGain);
    }

    /** Scores the size and the persistence of one residual, given the readings' score and information along it. */
    private void tune(int kind, double score, double information, double weight) {
        double variance = Math.min(filter.variance(LEVELS + kind), settledVariance(kind));
        double share = variance * information;
        double sizeScore = weight * share * (Math.min(WILDEST, score * score / information) - 1) / 2;
        double sizeInformation = weight * share * share / 2;
        residuals.innovation.add(kind, sizeScore, sizeInformation);
        own.add(kind, sizeScore - CONFORMITY * (own.value[kind] - 1) / (own.value[kind] + 1), sizeInformation);
        own.scale(kind, 1e-4, 1e4);
        double lost = -residuals.fading.value[kind] * carried[kind];
        residuals.fading.add(kind, weight * lost * score, weight * lost * lost * information);
    }

    private void noteHabit(long step, double score, double information, DailyProfiles habits) {
        residuals.habit.add(0, habit * score, habit * habit * information);
        double weight = Math.min(1, filter.variance(LOAD) * information);
        habits.add(step, bus, believedHabit() + filter.mean[LOAD] + score / information, weight);
    }

    /**
     * Learns from a late reading of one series, per unit. The residuals then are taken to be today's, faded.
     *
     * @return what the levels leave over of it, per unit; {@link #spread} then answers for its step
     */
    double learnLate(LateReading late, DailyProfiles habits) {
        linearise(late.demand(), late.sun());
        habit = 0;
        boolean active = late.series() % 2 == 0;
        double[] derivatives = active ? filter.p : filter.q;
        double spread = spread(late.series());
        if (spread == 0) {
            return 0;
        }
        double leftOver = late.value() - level(late.series());
        double byLoad = size * derivatives[LOAD];
        double noise = late.sigma() * late.sigma() / (size * size);
        for (int kind = 0; kind < KINDS; kind++) {
            double kept = StrictMath.pow(residuals.persistence(kind), (double) late.age());
            double by = derivatives[LEVELS + kind];
            // Late readings come in runs, whose errors are alike: each counts for less than an independent one.
            noise += by * by * settledVariance(kind) * (1 - kept * kept) * (late.age() > 1 ? 3 : 1);
            derivatives[LEVELS + kind] *= kept;
        }
        filter.project(projected);
        double miss = late.value() / size - filter.expected(derivatives, STATES);
        double information = 1 / Math.max(projected[active ? 0 : 2] + noise, miss * miss / WILDEST);
        double score = miss * information;
        filter.update(active ? score : 0, active ? 0 : score, active ? information : 0, 0, active ? 0 : information, 1);
        double standard = Math.max(-5, Math.min(5, leftOver / spread));
        double share = byLoad * byLoad * settledVariance(Residuals.LOAD) / (spread * spread);
        if (active && share > 0) {
            habits.add(late.step(), bus, standard * spread / byLoad, share);
            own.add(Residuals.LOAD, share * (standard * standard - 1) / 2, share * share / 2);
            own.scale(Residuals.LOAD, 1e-4, 1e4);
        }
        linearise(late.demand(), late.sun());
        return leftOver;
    }

    /** Takes over a bus's state from before the network changed; that size was {@code ratio} times this one. */
    void inherit(BusModel old, double ratio) {
        restore(old.toArray());
        for (int level = 0; level < LEVELS; level++) {
            filter.fade(level, ratio, 0);
        }
    }

    double[] toArray() {
        return Packing.join(filter.mean, filter.covariance, own.value, own.information);
    }

    void restore(double[] saved) {
        Packing.split(saved, filter.mean, filter.covariance, own.value, own.information);
    }
}

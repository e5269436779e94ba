package io.gridgauge.estimation.internal.tensor;

import io.gridgauge.estimation.internal.fit.Posterior;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.loads.CustomerModel;
import io.gridgauge.estimation.internal.loads.LoadModel;
import io.gridgauge.estimation.internal.tensor.WindowCompletion.Entries;
import io.gridgauge.estimation.internal.tuning.Tuning.Tensor;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.Bcg;
import io.gridgauge.solver.internal.Budget;
import io.gridgauge.solver.internal.SolveResult;
import java.util.List;

/**
 * The p and q slices of the window, less each customer's levels and in units of its spread. Each fit gives the window a
 * slice, and the completed window gives the next fit its factors.
 */
public final class InjectionTensor {
    /** How many factors it adds to the prior. */
    public static final int FACTORS = InjectionPatterns.COUNT;

    private static final Budget EARNING = Budget.of(1, Tensor.LOCAL_STEPS);
    private static final Budget IDLE = Budget.of(0, 0);

    private final WindowCompletion completion;
    private final List<CustomerModel> customers;
    private final InjectionPatterns patterns;
    private final Spreads spreads;
    private final int firstFactor;

    /** By entry of the current slice, per unit. */
    private final double[] spread;

    private final double[] level;
    private final double[] direction;

    /** The steps since a pattern last earned its keep. */
    private int idle;

    public InjectionTensor(int window, List<CustomerModel> customers, int firstFactor) {
        this.customers = customers;
        this.firstFactor = firstFactor;
        completion = new WindowCompletion(new Shape(window, 2, customers.size()), Tensor.RADIUS, Tensor.SMOOTHING);
        patterns = new InjectionPatterns(2 * customers.size());
        spreads = new Spreads(2 * customers.size());
        spread = new double[2 * customers.size()];
        level = new double[spread.length];
        direction = new double[spread.length];
    }

    public Bcg solver() {
        return completion.solver;
    }

    /** Whether it has found nothing for so long that it may rest. */
    public boolean isFruitless() {
        return idle >= Math.max(Tensor.STEPS_TO_EARN, completion.shape.times());
    }

    /** Where a customer's series stands in a slice: all the p, then all the q. */
    private int entry(CustomerModel customer, int series) {
        return (series % 2) * customers.size() + customer.index;
    }

    /** Adds the patterns to a prior that holds the customers' own forecasts. */
    public void forecast(Prior prior) {
        for (CustomerModel customer : customers) {
            for (int series = 2 * customer.connection; series < 2 * customer.connection + 2; series++) {
                int entry = entry(customer, series);
                spread[entry] = spreads.of(entry, customer.spread(series));
                level[entry] = customer.level(series);
                for (int r = 0; r < FACTORS; r++) {
                    double loading = spread[entry] * patterns.shapes[r][entry];
                    prior.loading[firstFactor + r][series] = loading;
                    prior.mean[series] += loading * patterns.amount[r];
                }
            }
        }
        System.arraycopy(patterns.variance, 0, prior.factorVariance, firstFactor, FACTORS);
        for (int f = 0; f < LoadModel.SHARED_FACTORS; f++) {
            for (CustomerModel customer : customers) {
                for (int series = 2 * customer.connection; series < 2 * customer.connection + 2; series++) {
                    int entry = entry(customer, series);
                    direction[entry] = spread[entry] > 0 ? prior.loading[f][series] / spread[entry] : 0;
                }
            }
            patterns.reserve(f, direction);
        }
    }

    /** Adds the step's slice to the window, and completes that. */
    public SolveResult learn(long step, Prior prior, Posterior posterior) {
        Entries slice = new Entries(spread.length);
        for (CustomerModel customer : customers) {
            int c = customer.connection;
            for (int series = 2 * c; series < 2 * c + 2 && posterior.live(c); series++) {
                observe(slice, entry(customer, series), series, prior, posterior);
            }
        }
        double[] shift = new double[FACTORS];
        double[] left = new double[FACTORS];
        for (int r = 0; r < FACTORS; r++) {
            shift[r] = posterior.factor(firstFactor + r);
            left[r] = posterior.factorVariance(firstFactor + r);
        }
        return advance(step, slice, shift, left);
    }

    /** Adds a slice of which nothing is known. */
    public SolveResult skip(long step) {
        return advance(step, new Entries(spread.length), new double[FACTORS], patterns.variance.clone());
    }

    /** While the patterns earn nothing, the oracle is called only now and then, to see whether that has changed. */
    private SolveResult advance(long step, Entries slice, double[] shift, double[] left) {
        idle = patterns.earning() ? 0 : idle + 1;
        boolean work = completion.filled() < completion.shape.times() || idle == 0 || step % Tensor.IDLE_STEPS == 0;
        SolveResult result = completion.advance(slice, work ? EARNING : IDLE);
        patterns.follow(completion, shift, left);
        return result;
    }

    /**
     * Enters what the readings say of one series: its own reading or, without one, whatever the power flow carries to it
     * from voltages, flows and the feeder's head. The weight allows for the customer's own residual on top of that noise.
     */
    private void observe(Entries slice, int entry, int series, Prior prior, Posterior posterior) {
        double information = posterior.information[Prior.diagonal(series)];
        double read = posterior.readWeight(series);
        if (spread[entry] == 0 || (read == 0 && !(information > 0))) {
            return;
        }
        double value = posterior.injection[series];
        double noise = read > 0 ? 1 / read : Math.max(0, 1 / information - prior.variance(series));
        if (read == 0) {
            value += noise * posterior.score[series];
        }
        for (int f = 0; f < LoadModel.SHARED_FACTORS; f++) {
            value -= prior.loading[f][series] * posterior.factor(f);
        }
        if (read > 0) {
            spreads.add(entry, value - level[entry], noise);
        }
        enter(slice, entry, 1 / (1 + noise / (spread[entry] * spread[entry])), (value - level[entry]) / spread[entry]);
    }

    /** What the levels left over of a late reading, and the sigma of the customer's own residual then, per unit. */
    public record LeftOver(CustomerModel customer, int series, double value, double residual) {}

    /** Enters late readings into the slice so many steps before the newest, if that is still in the window. */
    public void revise(long age, List<LeftOver> late) {
        if (age < completion.filled() && !late.isEmpty()) {
            Entries slice = completion.copyOf((int) age);
            for (LeftOver each : late) {
                int entry = entry(each.customer, each.series);
                double unit = spreads.of(entry, each.residual);
                if (unit > 0) {
                    enter(slice, entry, 1, each.value / unit);
                }
            }
            completion.revise((int) age, slice);
        }
    }

    private static void enter(Entries slice, int entry, double weight, double value) {
        double most = Tensor.CLIP * Math.sqrt(weight);
        slice.set(entry, weight, Math.max(-most, Math.min(most, weight * value)));
    }

    public void save(Checkpoint checkpoint) {
        completion.save(checkpoint.child("completion"));
        patterns.save(checkpoint.child("patterns"));
        checkpoint.putDoubles("spreads", spreads.toArray());
        checkpoint.putInts("idle", idle);
    }

    public void restore(Checkpoint checkpoint) {
        completion.restore(checkpoint.child("completion"));
        patterns.restore(checkpoint.child("patterns"));
        spreads.restore(checkpoint.getDoubles("spreads"));
        idle = checkpoint.has("idle") ? checkpoint.getInt("idle") : 0;
    }
}

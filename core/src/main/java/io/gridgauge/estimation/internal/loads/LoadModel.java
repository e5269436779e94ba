package io.gridgauge.estimation.internal.loads;

import io.gridgauge.estimation.internal.fit.Posterior;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Nameplate.Role;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Checkpoint;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** All that is known of a feeder's customers and sources. Each step is an advance, any number of forecasts, and a lesson. */
public final class LoadModel {
    /** How many of the prior's first factors the customers share: the demand and the sun. */
    public static final int SHARED_FACTORS = Activity.FACTORS;

    private final Network network;
    private final Sizes sizes;
    private final DayBins day;
    private final Activity activity;
    private final Residuals residuals;
    private final ResidualSizes residualSizes;
    private final DailyProfiles habits;
    private final HeldVoltages voltages;
    private final FactorHistory past;
    private final List<CustomerModel> customers = new ArrayList<>();
    private final @Nullable CustomerModel[] byConnection;

    /** Starts from the nameplates, on the circuit that the file gives. */
    public LoadModel(Circuit filed, Sizes sizes, Duration step, ZoneId zone, int lateSteps) {
        this.sizes = sizes;
        network = filed.network();
        day = new DayBins(step, zone);
        activity = new Activity(day);
        residuals = new Residuals(step);
        byConnection = new CustomerModel[sizes.count()];
        int[] connections = IntStream.range(0, sizes.count())
                .filter(c -> sizes.plate(c).role() != Role.SOURCE && sizes.of(c) > 0)
                .toArray();
        residualSizes = new ResidualSizes(connections.length, residuals);
        double[] filters = new double[CustomerFilter.SIZE * connections.length];
        for (int c : connections) {
            CustomerModel customer = new CustomerModel(customers.size(), c, sizes, residuals, residualSizes, filters);
            byConnection[c] = customer;
            customers.add(customer);
        }
        habits = new DailyProfiles(day, customers.size());
        voltages = new HeldVoltages(filed, Activity.FACTORS);
        past = new FactorHistory(lateSteps + 1);
    }

    public List<CustomerModel> customers() {
        return customers;
    }

    /** The customer at a connection, if there is one. */
    public @Nullable CustomerModel at(int connection) {
        return byConnection[connection];
    }

    /** How many of the prior's first factors are this model's. */
    public int factors() {
        return Activity.FACTORS + voltages.factors();
    }

    public void advance(long step) {
        long steps = past.stepsUntil(step);
        habits.advance(step);
        activity.advance(step, steps);
        voltages.advance(steps);
        for (CustomerModel customer : customers) {
            customer.advance(steps);
        }
    }

    /** Writes the current step's forecast over whatever the prior held. */
    public void forecast(Prior prior) {
        activity.forecast(prior);
        voltages.forecast(prior);
        clear(prior);
        for (CustomerModel customer : customers) {
            customer.forecast(activity, habits, prior);
        }
    }

    /** Writes what the levels alone say of an earlier step. Returns false if that step is not remembered. */
    public boolean recall(long step, Prior prior) {
        double demand = past.value(Activity.DEMAND, step), sun = past.value(Activity.SUN, step);
        if (Double.isNaN(demand)) {
            return false;
        }
        Arrays.fill(prior.factorVariance, Tuning.Late.FACTOR_SIGMA * Tuning.Late.FACTOR_SIGMA);
        voltages.recall(prior);
        clear(prior);
        customers.forEach(customer -> customer.recall(demand, sun, prior));
        return true;
    }

    private void clear(Prior prior) {
        Arrays.fill(prior.widening, 0);
        Arrays.fill(prior.free, false);
        for (int c = 0; c < sizes.count(); c++) {
            Role role = sizes.plate(c).role();
            if (role == Role.SOURCE) {
                prior.setFree(2 * c, freeVariance());
            }
            if (role != Role.PLAIN) {
                prior.setFree(2 * c + 1, freeVariance());
            }
        }
    }

    /** The variance of a power of which nothing is known. */
    public double freeVariance() {
        return Tuning.Sources.FREE_SIGMA * Tuning.Sources.FREE_SIGMA * sizes.total() * sizes.total();
    }

    /** Ends a step with its fit. */
    public void learn(long step, Prior prior, Posterior posterior) {
        long bin = day.bin(step);
        for (CustomerModel customer : customers) {
            if (posterior.live(customer.connection)) {
                customer.learn(bin, prior, posterior, habits);
            }
        }
        residuals.update();
        residualSizes.centre();
        activity.learn(bin, prior, posterior);
        LoadScale.restore(customers, activity);
        voltages.learn(prior, posterior);
        skip(step);
    }

    /** Ends a step that has taught nothing. */
    public void skip(long step) {
        past.add(step, activity);
    }

    /** What a fit of a {@linkplain #recall recalled} step says of one series. */
    public LateReading late(long step, int series, Posterior posterior) {
        return new LateReading(
                step,
                past.age(step),
                series,
                posterior.injection[series],
                posterior.variance[series],
                past.value(Activity.DEMAND, step),
                past.value(Activity.SUN, step));
    }

    /** Teaches a customer's levels and habit, and returns what the levels left over of the reading, per unit. */
    public double learnLate(CustomerModel customer, LateReading late) {
        return customer.learnLate(late, day.bin(late.step()), habits);
    }

    /** Takes over what another model learnt; {@code oldOfNew} gives each connection's index there, or -1. */
    public void inherit(LoadModel old, int[] oldOfNew) {
        Checkpoint shared = new Checkpoint();
        old.activity.save(shared);
        old.residuals.save(shared);
        activity.restore(shared);
        residuals.restore(shared);
        past.inherit(old.past);
        voltages.inherit(old.voltages, oldOfNew);
        for (CustomerModel customer : customers) {
            CustomerModel before = oldOfNew[customer.connection] < 0 ? null : old.at(oldOfNew[customer.connection]);
            if (before != null) {
                customer.inherit(before, before.size * old.network.baseMva() / (customer.size * network.baseMva()));
                habits.inherit(old.habits, before.index, customer.index);
            }
        }
    }

    public void save(Checkpoint checkpoint) {
        activity.save(checkpoint.child("activity"));
        residuals.save(checkpoint.child("residuals"));
        habits.save(checkpoint.child("habits"));
        checkpoint.putDoubles("buses", Packing.join(customerArrays()));
        checkpoint.putInts(
                "guessed",
                customers.stream()
                        .filter(each -> each.guessed)
                        .mapToInt(each -> each.index)
                        .toArray());
        checkpoint.putDoubles(
                "readings",
                customers.stream().mapToDouble(each -> each.readings).toArray());
        voltages.save(checkpoint.child("voltages"));
        past.save(checkpoint.child("past"));
    }

    public void restore(Checkpoint checkpoint) {
        activity.restore(checkpoint.child("activity"));
        residuals.restore(checkpoint.child("residuals"));
        habits.restore(
                checkpoint.child("habits"),
                customers.stream().mapToInt(each -> each.connection).toArray(),
                sizes.count());
        double[][] saved = customerArrays();
        Packing.split(checkpoint.getDoubles("buses"), saved);
        customers.forEach(customer -> customer.restore(saved[customer.index]));
        if (checkpoint.version() >= 2) {
            Arrays.stream(checkpoint.getInts("guessed")).forEach(index -> customers.get(index).guessed = true);
            double[] readings = checkpoint.getDoubles("readings");
            customers.forEach(customer -> customer.readings = readings[customer.index]);
        }
        voltages.restore(checkpoint.child("voltages"));
        past.restore(checkpoint.child("past"));
    }

    private double[][] customerArrays() {
        return customers.stream().map(CustomerModel::toArray).toArray(double[][]::new);
    }
}

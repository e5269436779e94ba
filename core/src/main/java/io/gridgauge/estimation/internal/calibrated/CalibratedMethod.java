package io.gridgauge.estimation.internal.calibrated;

import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.StepMethod;
import io.gridgauge.estimation.internal.ac.AcEstimator;
import io.gridgauge.estimation.internal.ac.Plausibility;
import io.gridgauge.estimation.internal.ac.Posterior;
import io.gridgauge.estimation.internal.ac.Prior;
import io.gridgauge.estimation.internal.ac.Sizes;
import io.gridgauge.estimation.internal.calibrated.Completion.Evidence;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Nameplate.Role;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import io.gridgauge.solver.internal.Bcg;
import io.gridgauge.solver.internal.SolveResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The default method: forecast, fit on the AC equations, learn, and complete the window. */
public final class CalibratedMethod implements StepMethod {
    /** The sigma of what sources and voltage control supply, in ratings of the whole feeder. */
    private static final double FREE_SIGMA = 30;

    private final Network network;
    private final Sizes sizes;
    private final Plausibility plausibility;
    private final Day day;
    private final Activity activity;
    private final Residuals residuals;
    private final DailyProfiles habits;
    private final List<BusModel> models = new ArrayList<>();
    private final int[] modelOfBus;
    private final HeldVoltages voltages;
    private final @Nullable TensorStage tensor;
    private final Past past;
    private final Prior prior;
    private final AcEstimator estimator;

    public CalibratedMethod(Network network, Settings settings) {
        this.network = network;
        int buses = network.buses().size();
        sizes = new Sizes(network);
        plausibility = new Plausibility(network, sizes);
        day = new Day(settings.step());
        activity = new Activity(day);
        residuals = new Residuals(settings.step());
        habits = new DailyProfiles(day, buses);
        modelOfBus = new int[buses];
        for (int bus = 0; bus < buses; bus++) {
            Nameplate plate = network.nameplate(bus);
            boolean modelled = plate.role() != Role.SOURCE && sizes.of(bus) > 0;
            modelOfBus[bus] = modelled ? models.size() : -1;
            if (modelled) {
                models.add(new BusModel(bus, plate, sizes.of(bus), residuals));
            }
        }
        voltages = new HeldVoltages(network, Activity.FACTORS);
        int factors = Activity.FACTORS + voltages.factors();
        tensor = settings.tensorStage() && !models.isEmpty()
                ? new TensorStage(settings.window(), models, factors)
                : null;
        past = new Past(settings.window(), buses);
        prior = new Prior(buses, factors + (tensor == null ? 0 : Patterns.COUNT));
        estimator = new AcEstimator(network, sizes, prior.factors());
    }

    @Override
    public Solution step(Window window, Circuit circuit) {
        for (int position : window.revised()) {
            learnLate(window.slice(position));
        }
        Slice slice = window.newest();
        forecast(slice.step());

        AcEstimator.Step fit = estimator.begin(slice, circuit);
        boolean converged = fit.fitScreened(prior);
        if (!converged) {
            fit.fitPriorAlone(prior);
        }
        Solution solution = fit.finish(prior);

        if (tensor != null) {
            boolean warm = !tensor.completion.solver.atoms().isEmpty();
            SolveResult outcome = converged ? tensor.learn(prior, fit.posterior()) : tensor.skip();
            solution.report = withCompletion(solution.report, warm, outcome);
        }
        if (converged) {
            learn(slice.step(), fit.posterior());
        }
        past.add(slice, activity);
        return solution;
    }

    /**
     * The solver of the tensor stage, for benchmarks to read.
     *
     * @throws IllegalStateException if the stage is switched off
     */
    public Bcg solver() {
        if (tensor == null) {
            throw new IllegalStateException("this feeder has no tensor stage");
        }
        return tensor.completion.solver;
    }

    private void forecast(long step) {
        long steps = past.stepsUntil(step);
        double[] kernel = day.kernel(step);
        habits.advance(step, kernel);
        activity.predict(step, steps, kernel, prior);
        voltages.predict(steps, prior);
        Arrays.fill(prior.widening, 0);
        for (BusModel model : models) {
            model.advance(steps);
            model.predict(activity, habits, prior);
        }
        double free = FREE_SIGMA * FREE_SIGMA * sizes.total() * sizes.total();
        for (int bus = 0; bus < prior.buses(); bus++) {
            Role role = network.nameplate(bus).role();
            if (role == Role.SOURCE) {
                prior.setFree(2 * bus, free);
            }
            if (role != Role.PLAIN) {
                prior.setFree(2 * bus + 1, free);
            }
        }
        if (tensor != null) {
            tensor.predict(prior);
        }
    }

    private void learn(long step, Posterior posterior) {
        for (BusModel model : models) {
            if (posterior.live(model.bus)) {
                model.learn(step, prior, posterior, habits);
            }
        }
        residuals.update();
        activity.learn(step, prior, posterior);
        LoadScale.restore(models, activity);
        voltages.learn(prior, posterior);
    }

    /** Late injections teach the levels and habits, and enter their slice of the tensor. */
    private void learnLate(Slice slice) {
        List<LateReading> news = past.news(slice);
        if (news.isEmpty()) {
            return;
        }
        int age = (int) news.get(0).age();
        Evidence revised =
                tensor == null ? new Evidence(0) : tensor.completion.slice(age).copy();
        for (LateReading late : news) {
            int bus = late.series() / 2;
            int channel = Channel.of(late.series() % 2 == 0 ? Kind.P : Kind.Q, bus);
            if (modelOfBus[bus] >= 0 && plausibility.allows(channel, late.value())) {
                double leftOver = models.get(modelOfBus[bus]).learnLate(late, habits);
                if (tensor != null) {
                    tensor.observeLate(revised, modelOfBus[bus], late.series(), leftOver);
                }
            }
        }
        if (tensor != null) {
            tensor.completion.revise(age, revised);
        }
    }

    private static SolverReport withCompletion(SolverReport fit, boolean warm, SolveResult outcome) {
        return new SolverReport(
                fit.status(),
                warm,
                outcome.oracleCalls(),
                outcome.atoms(),
                outcome.gap(),
                outcome.certified(),
                fit.alpha(),
                fit.acIterations(),
                fit.chiSquare(),
                fit.degreesOfFreedom());
    }

    @Override
    public void inherit(StepMethod method, int[] oldBusOfNew) {
        if (!(method instanceof CalibratedMethod old)) {
            return;
        }
        Checkpoint shared = new Checkpoint();
        old.activity.save(shared);
        old.residuals.save(shared);
        activity.restore(shared);
        residuals.restore(shared);
        voltages.inherit(old.voltages, oldBusOfNew);
        for (BusModel model : models) {
            int oldBus = oldBusOfNew[model.bus];
            if (oldBus >= 0 && old.modelOfBus[oldBus] >= 0) {
                BusModel before = old.models.get(old.modelOfBus[oldBus]);
                model.inherit(before, before.size * old.network.baseMva() / (model.size * network.baseMva()));
                habits.inherit(old.habits, oldBus, model.bus);
            }
        }
    }

    @Override
    public void save(Checkpoint checkpoint) {
        activity.save(checkpoint.child("activity"));
        residuals.save(checkpoint.child("residuals"));
        habits.save(checkpoint.child("habits"));
        checkpoint.putDoubles(
                "buses", Packing.join(models.stream().map(BusModel::toArray).toArray(double[][]::new)));
        voltages.save(checkpoint.child("voltages"));
        past.save(checkpoint.child("past"));
        estimator.save(checkpoint.child("ac"));
        if (tensor != null) {
            tensor.save(checkpoint.child("tensor"));
        }
    }

    @Override
    public void restore(Checkpoint checkpoint) {
        activity.restore(checkpoint.child("activity"));
        residuals.restore(checkpoint.child("residuals"));
        habits.restore(checkpoint.child("habits"));
        double[][] buses = models.stream().map(BusModel::toArray).toArray(double[][]::new);
        Packing.split(checkpoint.getDoubles("buses"), buses);
        for (int m = 0; m < buses.length; m++) {
            models.get(m).restore(buses[m]);
        }
        voltages.restore(checkpoint.child("voltages"));
        past.restore(checkpoint.child("past"));
        estimator.restore(checkpoint.child("ac"));
        if (tensor != null) {
            tensor.restore(checkpoint.child("tensor"));
        }
    }
}

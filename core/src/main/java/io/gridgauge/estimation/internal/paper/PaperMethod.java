package io.gridgauge.estimation.internal.paper;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.StepMethod;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import io.gridgauge.solver.internal.Bcg;
import io.gridgauge.solver.internal.Budget;
import io.gridgauge.solver.internal.SolveResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@code bcg}, {@code bcg-wls}, {@code static} or {@code dynamic}, as the settings say: by whole windows or warm-started. */
public final class PaperMethod implements StepMethod {
    /**
     * One window, solved from nothing.
     *
     * @param tensor the completed slices, oldest first; for {@code bcg-wls} only their three SCADA rows
     */
    public record Batch(List<Solution> solutions, List<double[]> tensor, SolveResult outcome) {}

    private final Model model;
    private final Readout readout;
    private @Nullable TensorWindow rolling;
    private long lastStep;

    public PaperMethod(Network network, Settings settings, Function<Switching, Circuit> circuits) {
        model = new Model(network, settings, circuits);
        readout = settings.method() == Method.BCG_WLS
                ? new WlsReadout(network, model.layout)
                : new DirectReadout(model.layout);
    }

    @Override
    public Solution step(Window window, Circuit circuit) {
        TensorWindow problem = rolling;
        boolean warm = false;
        if (problem != null && follows(problem, window)) {
            problem.follow(window);
            warm = true;
        } else {
            problem = new TensorWindow(model, window.capacity(), Effort.WARM);
            problem.fill(window);
        }
        rolling = problem;
        lastStep = window.newest().step();
        Budget budget = warm ? Effort.warmBudget(problem.solver.atoms().size()) : Effort.COLD;
        SolveResult outcome = problem.solve(budget, alpha -> {});
        return publish(
                problem, problem.slice(window.size() - 1), window.newest(), report(problem, outcome, budget, warm));
    }

    private boolean follows(TensorWindow problem, Window window) {
        return window.newest().step() == lastStep + 1
                && window.size() == Math.min(problem.size() + 1, window.capacity());
    }

    @Override
    public List<Solution> batch(Window window, Function<Switching, Circuit> circuits) {
        return solve(window, Effort.BATCH, alpha -> {}).solutions();
    }

    /** Solves a whole window, and tells the listener α after each LPsep step. */
    public Batch solve(Window window, Effort effort, DoubleConsumer alphaListener) {
        TensorWindow problem = new TensorWindow(model, window.size(), effort);
        problem.fill(window);
        SolveResult outcome = problem.solver.certify(
                problem.solve(effort.budget(), alphaListener), effort.budget().gap());
        SolverReport report = report(problem, outcome, effort.budget(), false);
        List<double[]> tensor = new ArrayList<>();
        List<Solution> solutions = new ArrayList<>();
        for (int position = 0; position < window.size(); position++) {
            tensor.add(problem.slice(position));
            solutions.add(publish(problem, tensor.get(position), window.slice(position), report));
        }
        return new Batch(solutions, tensor, outcome);
    }

    private SolverReport report(TensorWindow problem, SolveResult outcome, Budget budget, boolean warm) {
        Status status = outcome.gap() <= budget.gap() ? Status.CONVERGED : Status.NOT_CONVERGED;
        double alpha = model.hasPhysics() ? problem.alpha() : Double.NaN;
        return new SolverReport(
                status,
                warm,
                outcome.oracleCalls(),
                outcome.atoms(),
                outcome.gap(),
                outcome.certified(),
                alpha,
                0,
                Double.NaN,
                0);
    }

    private Solution publish(TensorWindow problem, double[] completed, Slice slice, SolverReport bcg) {
        Solution solution = problem.observations() == 0
                ? unobservable()
                : readout.read(completed, slice, model.circuits.apply(slice.switching()));
        Status status = solution.report.status();
        if (status == Status.CONVERGED) {
            status = slice.size() == 0 ? Status.PREDICTED : bcg.status();
        }
        solution.report = new SolverReport(
                status,
                bcg.warm(),
                bcg.oracleCalls(),
                bcg.atoms(),
                bcg.gap(),
                bcg.certified(),
                bcg.alpha(),
                solution.report.acIterations(),
                Double.NaN,
                0);
        for (int i = 0; i < slice.size(); i++) {
            if (!model.plausibility.allows(slice.channel(i), slice.value(i))) {
                solution.suspects.add(new Solution.SuspectChannel(
                        slice.channel(i), slice.value(i), Double.NaN, Double.NaN, Suspect.Cause.IMPLAUSIBLE));
            }
        }
        return solution;
    }

    private Solution unobservable() {
        Solution solution = new Solution(
                model.network.buses().size(), model.network.branches().size());
        Arrays.fill(solution.unobservable, true);
        solution.report = SolverReport.of(Status.UNOBSERVABLE);
        return solution;
    }

    /** The stream's solver as the last step left it, for a benchmark to read. */
    public Bcg solver() {
        return Objects.requireNonNull(rolling, "no step has been solved yet").solver;
    }

    @Override
    public void save(Checkpoint checkpoint) {
        if (rolling != null) {
            checkpoint.putLongs("lastStep", lastStep);
            rolling.save(checkpoint.child("tensor"));
            readout.save(checkpoint.child("readout"));
        }
    }

    @Override
    public void restore(Checkpoint checkpoint) {
        if (checkpoint.has("lastStep")) {
            lastStep = checkpoint.getLong("lastStep");
            rolling = new TensorWindow(model, model.settings.window(), Effort.WARM);
            rolling.restore(checkpoint.child("tensor"));
            readout.restore(checkpoint.child("readout"));
        }
    }
}

package io.gridgauge.simulator.internal.experiments;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.internal.Methods;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.StepMethod;
import io.gridgauge.estimation.internal.method.WlsMethod;
import io.gridgauge.estimation.internal.paper.Effort;
import io.gridgauge.estimation.internal.paper.PaperMethod;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import io.gridgauge.solver.internal.SolveResult;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Runs the estimators on one recording. */
final class MethodRunner {
    /** Any sigma gives the same fit, as long as all readings share it. */
    private static final double COMMON_SIGMA_PU = 0.01;

    private final StudyDays recording;
    private final StudyDays.Day testDay;
    private final double lambda;
    private final Effort effort;

    MethodRunner(StudyDays recording, double lambda, Effort effort) {
        this.recording = recording;
        testDay = recording.testDay();
        this.lambda = lambda;
        this.effort = effort;
    }

    MethodRun run(Contender contender) {
        return switch (contender) {
            case WLS -> snapshots(contender, slice -> slice);
            case WLS_UNWEIGHTED -> snapshots(contender, MethodRunner::unweighted);
            case CALIBRATED -> streamed(contender);
            default -> wholeWindow(contender);
        };
    }

    private MethodRun snapshots(Contender contender, UnaryOperator<Slice> weighing) {
        WlsMethod wls = new WlsMethod(recording.network());
        double start = cpuSeconds();
        List<Solution> solutions = new ArrayList<>();
        for (int position = 0; position < Protocol.DAY; position++) {
            solutions.add(wls.fitAll(weighing.apply(testDay.readings().slice(position)), recording.circuit()));
        }
        return score(contender, solutions, cpuSeconds() - start, null);
    }

    private static Slice unweighted(Slice slice) {
        Slice.Builder same = Slice.builder(slice.step(), slice.switching());
        for (int i = 0; i < slice.size(); i++) {
            same.add(slice.channel(i), slice.value(i), COMMON_SIGMA_PU);
        }
        return same.build();
    }

    /** Steps through the training days at the same fraction of data, and then the test day, never looking ahead. */
    private MethodRun streamed(Contender contender) {
        StepMethod method = Methods.create(recording.network(), contender.settings(), any -> recording.circuit());
        Window window = new Window(Protocol.DAY);
        List<Solution> solutions = new ArrayList<>();
        double start = 0;
        for (StudyDays.Day day : recording.days()) {
            solutions.clear();
            start = cpuSeconds();
            for (int position = 0; position < Protocol.DAY; position++) {
                window.push(day.readings().slice(position));
                solutions.add(method.step(window, recording.circuit()));
            }
        }
        return score(contender, solutions, cpuSeconds() - start, null);
    }

    private MethodRun wholeWindow(Contender contender) {
        PaperMethod method = new PaperMethod(
                recording.network(), contender.settings().withLambda(lambda), any -> recording.circuit());
        List<Double> alphas = new ArrayList<>();
        double start = cpuSeconds();
        PaperMethod.Batch batch = method.solve(testDay.readings(), effort, alphas::add);
        double seconds = cpuSeconds() - start;
        if (contender.method == Method.BCG_WLS) {
            return score(contender, batch.solutions(), seconds, batch.outcome());
        }
        TrueTensor.Errors errors = testDay.truth().errorsOf(batch.tensor());
        return new MethodRun(
                contender,
                recording.fadPercent(),
                errors,
                0,
                seconds,
                batch.outcome(),
                contender == Contender.DYNAMIC ? alphas : List.of());
    }

    private MethodRun score(
            Contender contender, List<Solution> solutions, double seconds, @Nullable SolveResult solve) {
        TrueTensor truth = testDay.truth();
        int failed = (int) solutions.stream()
                .map(solution -> solution.report.status())
                .filter(status -> status == Status.FAILED || status == Status.UNOBSERVABLE)
                .count();
        TrueTensor.Errors errors = failed > 0
                ? TrueTensor.Errors.NONE
                : truth.errorsOf(solutions.stream().map(truth::sliceOf).toList());
        return new MethodRun(contender, recording.fadPercent(), errors, failed, seconds, solve, List.of());
    }

    private static double cpuSeconds() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
    }
}

package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.method.CalibratedMethod;
import io.gridgauge.estimation.internal.paper.PaperMethod;
import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.solver.internal.Bcg;
import io.gridgauge.solver.internal.Budget;
import io.gridgauge.solver.internal.SolveResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine.Command;

/**
 * What the warm start saves. After a warm step, a solver with no atoms is given the same objective and runs until it is
 * as low. The comparison leans towards cold: its window is set up for free, and a solve that runs out of calls counts
 * as if it had arrived.
 *
 * <p>A step of {@code calibrated} also has an AC stage, which a cold start would need just the same. The tensor stage's
 * part is what a step costs beyond that of a twin with the stage switched off.
 */
@Command(name = "warm", description = "Times a warm step against a cold solve to the same objective.")
public final class WarmBench extends Benchmark {
    private static final Budget COLD_BUDGET = Budget.of(300, 20);
    private static final int STEPS_BETWEEN_SAMPLES = 11;
    private static final int LEAST_SAMPLES = 3;

    private record Sample(double stepMillis, double tensorMillis, double coldMillis, int coldCalls, boolean arrived) {}

    @Override
    String heading() {
        return "A warm step against a cold solve to the same objective: mixed loads, 30% read, T = 96";
    }

    @Override
    MarkdownTable measure(BenchOptions options) {
        MarkdownTable table = new MarkdownTable(
                "network",
                "method",
                "warm step ms",
                "its tensor stage ms",
                "cold ms",
                "cold / step",
                "cold / stage",
                "cold oracle calls",
                "cold arrived");
        List<Network> networks = options.networks();
        for (Method method : List.of(Method.CALIBRATED, Method.DYNAMIC)) {
            for (Network network : networks) {
                List<Sample> samples = samples(network, Settings.DEFAULTS.withMethod(method), options.seconds());
                double step = mean(samples, Sample::stepMillis);
                double tensor = mean(samples, Sample::tensorMillis);
                double cold = mean(samples, Sample::coldMillis);
                table.row(
                        network.name(),
                        method.label(),
                        step,
                        tensor,
                        cold,
                        cold / step,
                        cold / tensor,
                        mean(samples, Sample::coldCalls),
                        samples.stream().filter(Sample::arrived).count() + " of " + samples.size());
            }
        }
        return table;
    }

    /** The later half of those that fit in the time: the earlier half is the cold solve's own warm-up. */
    private static List<Sample> samples(Network network, Settings settings, double seconds) {
        Scenario scenario = BenchOptions.partlyRead(network).withLoads(Loads.MIXED);
        MethodWorkload whole = new MethodWorkload(scenario, settings);
        Optional<TimedWork> acStage = settings.method() == Method.CALIBRATED
                ? Optional.of(new MethodWorkload(scenario, settings.withTensorStage(false)))
                : Optional.empty();
        Stopwatch stopwatch = new Stopwatch(seconds);
        stopwatch.warmUp(settings.window(), whole);
        acStage.ifPresent(twin -> stopwatch.warmUp(settings.window(), twin));

        List<Sample> samples = new ArrayList<>();
        double end = Resources.threadCpuSeconds() + 2 * seconds;
        while (samples.size() < LEAST_SAMPLES || Resources.threadCpuSeconds() < end) {
            sample(whole, acStage.map(WarmBench::millisPerStep).orElse(0.0)).ifPresent(samples::add);
        }
        return samples.subList(Math.min(samples.size() / 2, samples.size() - LEAST_SAMPLES), samples.size());
    }

    /** Empty unless the tensor stage is at work. */
    private static Optional<Sample> sample(MethodWorkload workload, double acMillis) {
        double stepMillis = millisPerStep(workload);
        Bcg warm = workload.method() instanceof PaperMethod paper
                ? paper.solver()
                : ((CalibratedMethod) workload.method()).solver().orElse(null);
        if (warm == null || warm.atoms().isEmpty()) {
            return Optional.empty();
        }
        Bcg cold = warm.cold();
        double target = warm.value();
        double start = Resources.threadCpuSeconds();
        SolveResult outcome = cold.solve(COLD_BUDGET.untilObjective(target));
        double coldMillis = 1000 * (Resources.threadCpuSeconds() - start);
        return Optional.of(new Sample(
                stepMillis, stepMillis - acMillis, coldMillis, outcome.oracleCalls(), outcome.objective() <= target));
    }

    private static double millisPerStep(TimedWork workload) {
        Runnable steps = workload.prepare(STEPS_BETWEEN_SAMPLES);
        double start = Resources.threadCpuSeconds();
        steps.run();
        return 1000 * (Resources.threadCpuSeconds() - start) / STEPS_BETWEEN_SAMPLES;
    }

    private static double mean(List<Sample> samples, ToDoubleFunction<Sample> figure) {
        return samples.stream().mapToDouble(figure).average().orElseThrow();
    }
}

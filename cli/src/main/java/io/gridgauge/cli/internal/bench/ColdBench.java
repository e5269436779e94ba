package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.paper.Effort;
import io.gridgauge.estimation.internal.paper.PaperMethod;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.readings.internal.Window;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.solver.internal.Budget;
import io.gridgauge.solver.internal.SolveResult;
import java.util.List;
import picocli.CommandLine.Command;

/** The paper's own timing: one whole window of the 33-bus system, solved from nothing by Dynamic Penalty. */
@Command(name = "cold", description = "Times cold dynamic solves of a 96 x 5 x 32 window to a gap of 1e-4.")
public final class ColdBench extends Benchmark {
    private static final Settings DYNAMIC = Settings.DEFAULTS.withMethod(Method.DYNAMIC);
    private static final int DAYS = 2;

    /** Calls enough that the gap ends the solve. */
    private static final Effort EFFORT = Effort.BATCH.withBudget(
            Budget.of(20_000, Effort.BATCH.budget().localSteps()).untilGap(1e-4));

    @Override
    String heading() {
        return "Cold dynamic solves of case33bw's 96 x 5 x 32 window to a gap of 1e-4, with 30% of the readings";
    }

    @Override
    MarkdownTable measure(BenchOptions options) {
        MarkdownTable table =
                new MarkdownTable("loads", "day", "seconds", "oracle calls", "atoms", "gap", "the gap is");
        Scenario scenario = BenchOptions.partlyRead(NetworkFiles.read("case33bw"));
        new Stopwatch(options.seconds()).warmUp(DYNAMIC.window(), new MethodWorkload(scenario, DYNAMIC));
        for (String loads : List.of("sine", "homes")) {
            MethodWorkload workload = new MethodWorkload(scenario.withLoads(Loads.named(loads)), DYNAMIC);
            for (int day = 1; day <= DAYS; day++) {
                Window window = workload.nextWindow();
                double start = Resources.threadCpuSeconds();
                SolveResult outcome = ((PaperMethod) workload.method())
                        .solve(window, EFFORT, alpha -> {})
                        .outcome();
                table.row(
                        loads,
                        day,
                        Resources.threadCpuSeconds() - start,
                        outcome.oracleCalls(),
                        outcome.atoms(),
                        outcome.gap(),
                        outcome.certified() ? "certified" : "estimated");
            }
        }
        return table;
    }
}

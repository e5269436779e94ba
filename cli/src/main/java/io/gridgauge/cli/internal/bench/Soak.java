package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.InputException;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.Stretch;
import io.gridgauge.simulator.internal.Trial;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * A long run in ten stretches. The first one is for learning. A figure is flat if its highest value in the later
 * stretches stays within a margin of its highest in the earlier ones.
 */
public final class Soak {
    private static final int STRETCHES = 10;
    private static final int FIRST_LATE_STRETCH = 5;
    private static final double SIZE_MARGIN = 1.1;

    /** Errors move with the simulated weather and seasons, and so get more room than sizes. */
    private static final double ERROR_MARGIN = 1.5;

    private final Trial trial;
    private final int stretchSteps;
    private final List<Sample> samples = new ArrayList<>();

    private record Sample(Stretch stretch, long heapBytes) {}

    public Soak(Scenario scenario, Settings settings, Learning learning, int steps) {
        int leastSteps = STRETCHES * settings.window();
        if (steps < leastSteps) {
            throw new InputException("a soak needs at least " + leastSteps + " steps, which is ten windows");
        }
        trial = new Trial(scenario, settings, learning);
        stretchSteps = steps / STRETCHES;
    }

    /** Prints a table and the verdicts, and returns whether all is flat. */
    public boolean run(PrintWriter out) {
        MarkdownTable table = new MarkdownTable(
                "steps", "heap MB", "state KB", "most atoms", "unsolved", "vm MAPE %", "angle MAE deg", "p,q NMSE");
        for (int i = 1; i <= STRETCHES; i++) {
            Stretch stretch = Stretch.run(trial, stretchSteps);
            long heapBytes = Resources.liveHeapBytes();
            samples.add(new Sample(stretch, heapBytes));
            Score score = stretch.score();
            table.row(
                    i * stretchSteps,
                    heapBytes / 1e6,
                    stretch.stateBytes() / 1e3,
                    stretch.mostAtoms(),
                    stretch.unsolvedSteps(),
                    score.voltageMapePercent(),
                    score.angleMaeDeg(),
                    score.powerNmse());
        }
        table.print(out);
        List<Boolean> verdicts = List.of(
                judge(out, "heap", SIZE_MARGIN, Sample::heapBytes),
                judge(out, "state", SIZE_MARGIN, sample -> sample.stretch().stateBytes()),
                judge(
                        out,
                        "vm MAPE",
                        ERROR_MARGIN,
                        sample -> sample.stretch().score().voltageMapePercent()),
                judge(
                        out,
                        "angle MAE",
                        ERROR_MARGIN,
                        sample -> sample.stretch().score().angleMaeDeg()),
                judge(
                        out,
                        "p,q NMSE",
                        ERROR_MARGIN,
                        sample -> sample.stretch().score().powerNmse()));
        return !verdicts.contains(false);
    }

    private boolean judge(PrintWriter out, String name, double margin, ToDoubleFunction<Sample> figure) {
        double ratio = highest(samples.subList(FIRST_LATE_STRETCH, STRETCHES), figure)
                / highest(samples.subList(1, FIRST_LATE_STRETCH), figure);
        boolean flat = ratio <= margin;
        out.printf(
                Locale.ROOT,
                "%s: %s (late over early %.2f, limit %.1f)%n",
                name,
                flat ? "flat" : "NOT FLAT",
                ratio,
                margin);
        out.flush();
        return flat;
    }

    private static double highest(List<Sample> samples, ToDoubleFunction<Sample> figure) {
        return samples.stream().mapToDouble(figure).max().orElseThrow();
    }
}

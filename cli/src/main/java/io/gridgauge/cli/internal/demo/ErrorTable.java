package io.gridgauge.cli.internal.demo;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.TrueState;
import io.gridgauge.stream.internal.metrics.Figures;
import java.io.PrintWriter;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The demo's output: a line for each estimate with its error against the truth, one for each finding, and the means at the end. */
public final class ErrorTable {
    private static final int HEADER_EVERY_LINES = 30;
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final PrintWriter out;
    private final Map<String, Score> totals = new TreeMap<>();
    private long lines;

    public ErrorTable(PrintWriter out) {
        this.out = out;
    }

    void print(Estimate estimate, @Nullable PhaseEstimate phases, TrueState truth) {
        if (lines++ % HEADER_EVERY_LINES == 0) {
            out.println("step (UTC)        feeder     data   min |v|  max |v|  |v| error  angle error  solve");
        }
        Score score = new Score();
        score.add(estimate, phases, truth);
        totals.computeIfAbsent(estimate.feeder(), feeder -> new Score()).add(estimate, phases, truth);
        out.printf(
                Locale.ROOT,
                "%s  %-10s %3.0f%%   %7.4f  %7.4f  %8.3f%%  %7.3f deg  %s, %s%n",
                TIME.format(estimate.time()),
                estimate.feeder(),
                100 * estimate.dataAvailable(),
                Figures.lowestVoltagePu(estimate),
                Figures.highestVoltagePu(estimate),
                score.voltageMapePercent(),
                score.angleMaeDeg(),
                estimate.solver().warm() ? "warm" : "cold",
                estimate.solver().status().name().toLowerCase(Locale.ROOT).replace('_', ' '));
        out.flush();
    }

    void print(Finding finding) {
        out.printf(
                Locale.ROOT,
                "%s  %-10s finding %s: %s%n",
                TIME.format(finding.time()),
                finding.feeder(),
                finding.state().label(),
                finding.detail());
        out.flush();
    }

    /** Prints nothing if no estimate came. */
    public void printMeans() {
        if (totals.isEmpty()) {
            return;
        }
        out.printf("%nfeeder     mean |v| error  mean angle error  true |v| within the 95%% band%n");
        totals.forEach((feeder, score) -> out.printf(
                Locale.ROOT,
                "%-10s %13.3f%%  %12.3f deg  %27.1f%%%n",
                feeder,
                score.voltageMapePercent(),
                score.angleMaeDeg(),
                100 * score.voltageCoverage()));
        out.flush();
    }
}

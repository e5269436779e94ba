package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Settings;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.accuracy.AccuracyCase;
import io.gridgauge.simulator.internal.accuracy.CaseResult;
import io.gridgauge.simulator.internal.errors.PlantedError;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The table of {@code bench accuracy --case}: a row for each case and way of estimating. */
final class CaseTable {
    private final MarkdownTable table = new MarkdownTable(
            "case",
            "run",
            "vm MAPE %",
            "p,q NMSE",
            "vm in band %",
            "vm band %",
            "p in band %",
            "flagged %",
            "live or dead wrong %",
            "findings raised");
    private final MarkdownTable findings =
            new MarkdownTable("case", "run", "time", "kind", "element", "filed", "value", "detail");

    void add(AccuracyCase scored, CaseResult.Variant variant, CaseResult result) {
        String run = variant.name().toLowerCase(Locale.ROOT).replace('_', '-');
        Score score = result.score();
        table.row(
                scored.name(),
                run,
                score.voltageMapePercent(),
                score.powerNmse(),
                100 * score.voltageCoverage(),
                score.voltageBandPercent(),
                100 * score.powerCoverage(),
                100 * result.flaggedShare(),
                100 * score.wronglyLiveOrDeadShare(),
                countByKind(result.raised()));
        if (variant == CaseResult.Variant.FILED) {
            for (PlantedError error : result.planted()) {
                Instant time =
                        Scenario.DEFAULT_START.plus(Settings.DEFAULTS.step().multipliedBy(error.step()));
                findings.row(
                        scored.name(),
                        "planted",
                        time,
                        error.kind().label(),
                        error.element(),
                        error.filed(),
                        error.actual(),
                        error.detail());
            }
        }
        for (Finding found : result.raised()) {
            findings.row(
                    scored.name(),
                    run,
                    found.time(),
                    found.kind().label(),
                    found.element(),
                    found.filed(),
                    found.estimated(),
                    found.detail());
        }
    }

    void print(PrintWriter out, boolean withFindings) {
        table.print(out);
        if (withFindings) {
            findings.print(out);
        }
    }

    private static String countByKind(List<Finding> raised) {
        return raised.stream()
                .collect(Collectors.groupingBy(Finding::kind, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(kind -> kind.getValue() + " " + kind.getKey().label())
                .collect(Collectors.joining(", "));
    }
}

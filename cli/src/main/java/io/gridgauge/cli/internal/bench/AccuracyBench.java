package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.InputException;
import io.gridgauge.simulator.internal.Detection;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.Trial;
import io.gridgauge.simulator.internal.accuracy.AccuracyCase;
import io.gridgauge.simulator.internal.accuracy.CaseResult;
import io.gridgauge.simulator.internal.errors.Labels;
import io.gridgauge.simulator.internal.faults.Faults;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Scores the default method against the simulator's truth. */
@Command(
        name = "accuracy",
        description = {
            "Scores the estimator on simulated feeders whose file is right, and its detection of bad data.",
            "With --case it scores wrong files, meter errors and unreported events instead."
        })
public final class AccuracyBench implements Runnable {
    private static final int DAY = AccuracyCase.STEPS_PER_DAY;
    private static final int LEARNING_DAYS = 2;

    /** With fixed meters much hangs on where they happen to stand, so several seeds are pooled. */
    private static final int PLACEMENTS = 4;

    private static final Settings CALIBRATED = Settings.DEFAULTS;

    @Option(
            names = "--network",
            paramLabel = "F",
            split = ",",
            description = "Network files, built-in names or radial:N (default: case33bw,radial:150).")
    private List<String> networks = List.of();

    @Option(
            names = "--loads",
            paramLabel = "MODEL|FILE",
            split = ",",
            description = "Load models (default: homes,mixed,sine).")
    private List<String> loads = List.of();

    @Option(
            names = "--days",
            paramLabel = "N",
            description = "Days that are scored, after those for learning (default: 10, or 2 with --case).")
    private @Nullable Integer askedDays;

    @Option(
            names = "--case",
            paramLabel = "NAME",
            split = ",",
            description = "Named cases, such as wiring-late, or all.")
    private List<String> cases = List.of();

    @Option(
            names = "--run",
            paramLabel = "NAME",
            split = ",",
            description = "With --case: any of truth, filed, no-tensor and baseline (default: all four).")
    private List<String> runs = List.of("truth", "filed", "no-tensor", "baseline");

    @Option(names = "--seeds", paramLabel = "N", description = "With --case: pool so many seeds in a row (default: 1).")
    private int seeds = 1;

    @Option(names = "--findings", description = "With --case: list the errors that were made and the findings raised.")
    private boolean listFindings;

    @Option(names = "--seed", paramLabel = "N", description = "Decides all that is random (default: ${DEFAULT-VALUE}).")
    private long seed = 1;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        if (askedDays != null && (askedDays < 1 || askedDays > 3650)) {
            throw new InputException("--days must be from 1 to 3650");
        }
        PrintWriter out = spec.commandLine().getOut();
        if (cases.isEmpty()) {
            scoreRightFiles(
                    networks.isEmpty() ? List.of("case33bw", "radial:150") : networks,
                    loads.isEmpty() ? List.of("homes", "mixed", "sine") : loads,
                    out);
        } else {
            scoreCases().print(out, listFindings);
        }
    }

    private int scoredSteps() {
        return DAY * (askedDays != null ? askedDays : cases.isEmpty() ? 10 : 2);
    }

    private CaseTable scoreCases() {
        if (seeds < 1 || networks.size() > 1 || loads.size() > 1) {
            throw new InputException("--case takes 1 or more --seeds, and at most one --network and one --loads");
        }
        List<CaseResult.Variant> variants = runs.stream()
                .map(run -> Labels.parse(CaseResult.Variant.class, "run", run))
                .toList();
        List<AccuracyCase> chosen = cases.stream()
                .flatMap(name -> AccuracyCase.named(name).stream())
                .map(each -> networks.isEmpty() ? each : each.withNetwork(networks.get(0)))
                .map(each -> loads.isEmpty() ? each : each.withLoads(Loads.named(loads.get(0))))
                .toList();
        CaseTable table = new CaseTable();
        for (AccuracyCase each : chosen) {
            for (CaseResult.Variant variant : variants) {
                CaseResult result = new CaseResult();
                for (int run = 0; run < seeds; run++) {
                    result.add(each.scenario(seed + run), variant, each.learningSteps(), scoredSteps());
                }
                table.add(each, variant, result);
            }
        }
        return table;
    }

    private void scoreRightFiles(List<String> networks, List<String> loads, PrintWriter out) {
        for (String network : networks) {
            Scenario scenario =
                    Scenario.of(RadialFeeders.generateOrRead(network, seed)).withSeed(seed);
            for (String model : loads) {
                out.printf("Errors on %s, %s loads%n%n", scenario.network(), model);
                errors(scenario.withLoads(Loads.named(model))).print(out);
            }
        }
        Scenario first =
                Scenario.of(RadialFeeders.generateOrRead(networks.get(0), seed)).withSeed(seed);
        String model = loads.get(0);
        out.printf("Bad data on %s, %s loads, 50%% of the readings%n%n", first.network(), model);
        badData(first.withLoads(Loads.named(model))).print(out);
    }

    private MarkdownTable errors(Scenario scenario) {
        MarkdownTable table = new MarkdownTable(
                "readings",
                "method",
                "vm MAPE %",
                "angle MAE deg",
                "p,q NMSE",
                "vm in band %",
                "angle in band %",
                "p in band %");
        Trial snapshots = new Trial(scenario.withSensors(Sensors.atRandom(1)), CALIBRATED.withMethod(Method.WLS));
        addRow(table, "100%", "wls", snapshots.skip(LEARNING_DAYS * DAY).score(scoredSteps()));
        for (Sensors sensors : List.of(Sensors.atRandom(0.5), Sensors.atRandom(0.1), Sensors.atFixedBuses(0.25))) {
            String readings = Math.round(100 * sensors.fraction()) + "% "
                    + sensors.placement().name().toLowerCase(Locale.ROOT);
            addErrors(table, readings, "calibrated", scenario.withSensors(sensors), CaseResult.Variant.FILED);
            addErrors(table, readings, "no tensor", scenario.withSensors(sensors), CaseResult.Variant.NO_TENSOR);
            addErrors(table, readings, "tracking WLS", scenario.withSensors(sensors), CaseResult.Variant.BASELINE);
        }
        return table;
    }

    private void addErrors(
            MarkdownTable table, String readings, String method, Scenario scenario, CaseResult.Variant variant) {
        CaseResult result = new CaseResult();
        int placements = scenario.sensors().placement() == Sensors.Placement.FIXED ? PLACEMENTS : 1;
        for (int run = 0; run < placements; run++) {
            result.add(scenario.withSeed(seed + run), variant, LEARNING_DAYS * DAY, scoredSteps());
        }
        addRow(table, readings, method, result.score());
    }

    private static void addRow(MarkdownTable table, String readings, String method, Score score) {
        table.row(
                readings,
                method,
                score.voltageMapePercent(),
                score.angleMaeDeg(),
                score.powerNmse(),
                100 * score.voltageCoverage(),
                100 * score.angleCoverage(),
                100 * score.powerCoverage());
    }

    private MarkdownTable badData(Scenario scenario) {
        MarkdownTable table = new MarkdownTable(
                "sensors", "fault", "vm MAPE %", "p,q NMSE", "reading", "faulty", "caught %", "clean flagged %");
        for (String faults : List.of("none", "spikes=0.02", "stuck=0.02", "drift=0.02")) {
            addDetection(table, "vm, p, q", faults, scenario);
        }
        Sensors everyKind = scenario.sensors().withFlows(0.2).withCurrents(0.2).withAngles(0.2);
        addDetection(table, "every kind", "spikes=0.02", scenario.withSensors(everyKind));
        return table;
    }

    private void addDetection(MarkdownTable table, String sensors, String faults, Scenario scenario) {
        Score score = new Score();
        Detection detection = new Detection();
        Trial trial = new Trial(scenario.withFaults(Faults.parse(faults)), CALIBRATED);
        trial.skip(LEARNING_DAYS * DAY).run(scoredSteps(), (estimate, step) -> {
            score.add(estimate, trial.phases(), step.truth());
            detection.add(estimate, trial.phases(), step);
        });
        addTally(
                table,
                List.of(sensors, faults, score.voltageMapePercent(), score.powerNmse()),
                "all",
                detection.total());
        if (detection.total().faulty() > 0) {
            detection.byKind().forEach((kind, tally) -> addTally(table, List.of("", "", "", ""), kind, tally));
        }
    }

    private static void addTally(MarkdownTable table, List<?> heading, String kind, Detection.Tally tally) {
        Stream<?> counts = Stream.of(kind, tally.faulty(), 100 * tally.detectionRate(), 100 * tally.falseFlagRate());
        table.row(Stream.concat(heading.stream(), counts).toArray());
    }
}

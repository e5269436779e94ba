package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.InputException;
import io.gridgauge.simulator.internal.Detection;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.Trial;
import io.gridgauge.simulator.internal.faults.Faults;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Scores the default method against the simulator's truth. */
@Command(
        name = "accuracy",
        description = "Scores calibrated, calibrated without its tensor stage, and fully measured wls on simulated"
                + " feeders; then the detection of bad data.")
public final class AccuracyBench implements Runnable {
    private static final int DAY = 96;
    private static final int LEARNING_DAYS = 2;

    /** With fixed meters much hangs on where they happen to stand, so several seeds are pooled. */
    private static final int PLACEMENTS = 4;

    private static final Settings CALIBRATED = Settings.DEFAULTS;

    @Option(
            names = "--network",
            paramLabel = "F",
            split = ",",
            description = "Network files, built-in names or radial:N (default: case33bw,radial:150).")
    private List<String> networks = List.of("case33bw", "radial:150");

    @Option(
            names = "--loads",
            paramLabel = "MODEL|FILE",
            split = ",",
            description = "Load models (default: homes,mixed,sine).")
    private List<String> loads = List.of("homes", "mixed", "sine");

    @Option(
            names = "--days",
            paramLabel = "N",
            description = "Days that are scored, after two for learning (default: ${DEFAULT-VALUE}).")
    private int days = 10;

    @Option(names = "--seed", paramLabel = "N", description = "Decides all that is random (default: ${DEFAULT-VALUE}).")
    private long seed = 1;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        if (days < 1 || days > 3650) {
            throw new InputException("--days must be from 1 to 3650");
        }
        PrintWriter out = spec.commandLine().getOut();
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
        addErrors(table, "100%", "wls", scenario.withSensors(Sensors.atRandom(1)), CALIBRATED.withMethod(Method.WLS));
        for (Sensors sensors : List.of(Sensors.atRandom(0.5), Sensors.atRandom(0.1), Sensors.atFixedBuses(0.25))) {
            String readings = Math.round(100 * sensors.fraction()) + "% "
                    + sensors.placement().name().toLowerCase(Locale.ROOT);
            addErrors(table, readings, "calibrated", scenario.withSensors(sensors), CALIBRATED);
            addErrors(table, readings, "no tensor", scenario.withSensors(sensors), CALIBRATED.withTensorStage(false));
        }
        return table;
    }

    private void addErrors(MarkdownTable table, String readings, String method, Scenario scenario, Settings settings) {
        Score score = new Score();
        int runs = scenario.sensors().placement() == Sensors.Placement.FIXED ? PLACEMENTS : 1;
        for (int run = 0; run < runs; run++) {
            new Trial(scenario.withSeed(seed + run), settings)
                    .skip(LEARNING_DAYS * DAY)
                    .run(days * DAY, (estimate, step) -> score.add(estimate, step.truth()));
        }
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
        new Trial(scenario.withFaults(Faults.parse(faults)), CALIBRATED)
                .skip(LEARNING_DAYS * DAY)
                .run(days * DAY, (estimate, step) -> {
                    score.add(estimate, step.truth());
                    detection.add(estimate, step);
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

package io.gridgauge.cli.internal;

import io.gridgauge.cli.internal.check.CheckReport;
import io.gridgauge.cli.internal.check.ExportSurvey;
import io.gridgauge.cli.internal.check.PointMapDraft;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.formats.internal.scada.PointMapParser;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.PointMap;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "check",
        sortOptions = false,
        description = "Say how a network, a point map and an export are understood, and what looks wrong.")
final class CheckCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Option(names = "--network", paramLabel = "F", description = "Network file or built-in name.")
    private @Nullable String networkName;

    @Option(names = "--phases", description = "Read a pandapower or power-grid-model file as a multi-phase network.")
    private boolean phases;

    @Option(names = "--points", paramLabel = "FILE", description = "Point map.")
    private @Nullable Path pointsFile;

    @Option(
            names = "--readings",
            paramLabel = "F",
            description = "Export: CSV, gzip, .xlsx or .zip; - for standard input.")
    private @Nullable Path readings;

    @Option(names = "--step", paramLabel = "D", description = "The step that will be estimated (default: 15m).")
    private Duration step = Settings.DEFAULTS.step();

    @Option(
            names = "--draft",
            paramLabel = "FILE",
            description = "Write a draft point map of the unmapped tags to this new file.")
    private @Nullable Path draft;

    @Mixin
    private ReadingFileOptions fileOptions;

    @Override
    public Integer call() throws IOException {
        if (readings == null && (networkName == null || draft != null)) {
            throw new InputException(draft == null ? "give --readings, --network or both" : "--draft needs --readings");
        }
        if (draft != null && Files.exists(draft)) {
            throw new InputException("--draft would overwrite " + draft + "; choose another name");
        }
        Duration validStep = Settings.ofStep(step).step();
        PointMap points = pointsFile == null ? PointMap.EMPTY : PointMapParser.read(pointsFile, fileOptions.dialect());
        Network network = networkName == null
                ? null
                : phases
                        ? NetworkFiles.readPhases(networkName, this::tell)
                        : NetworkFiles.read(networkName, this::tell);
        ExportSurvey survey;
        try (ReadProgress progress = new ReadProgress(command)) {
            survey = new ExportSurvey(progress);
            if (readings != null) {
                fileOptions.readPhases(
                        readings, points, network == null ? "unnamed" : network.name(), survey, survey::add);
            }
        }
        CheckReport report = new CheckReport(survey, network, points, validStep, Instant.now());
        PrintWriter out = command.commandLine().getOut();
        report.lines().forEach(line -> out.println(ErrorReporter.printable(line).replace('\n', ' ')));
        if (draft != null) {
            Files.writeString(draft, PointMapDraft.of(survey, network, points));
            out.println("Wrote " + draft
                    + ". Its cells are guesses: go through them, and fill in the empty buses and quantities.");
        }
        out.flush();
        return report.hasErrors() ? ExitCode.USAGE : ExitCode.OK;
    }

    private void tell(String message) {
        ErrorReporter.print(command.commandLine(), message);
    }
}

package io.gridgauge.cli.internal;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.BatchEstimator;
import io.gridgauge.formats.EstimateTable;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Reading;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "estimate",
        sortOptions = false,
        description = "Estimate from a file of readings, without Kafka. The numbers are those that the stream gives.")
final class EstimateCommand implements Callable<Integer> {
    private static final int MAX_FEEDERS = 1000;

    @Spec
    private CommandSpec command;

    @Option(
            names = "--network",
            required = true,
            paramLabel = "F",
            description = "Network file, or case9, case14 or case33bw. It serves every feeder in the readings.")
    private String networkName;

    @Option(
            names = "--readings",
            required = true,
            paramLabel = "F",
            description = "Long or wide CSV, plain or gzipped; - for standard input.")
    private Path readings;

    @Option(
            names = "--table",
            paramLabel = "NAME",
            description = "What to print: buses (default), branches, violations, suspects or steps.")
    private EstimateTable table = EstimateTable.BUSES;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Also write all those tables, and the rejected readings, to this folder.")
    private @Nullable Path folder;

    @Option(names = "--batch", description = "Solve whole windows, as the paper does, and print every slice.")
    private boolean batch;

    @Mixin
    private FeederOptions feederOptions;

    @Mixin
    private ReadingFileOptions fileOptions;

    /** One feeder's estimator, rolling or in batches. {@code finish} gives the readings that no step was closed for. */
    private record Run(Consumer<Reading> input, IntSupplier finish) {}

    @Override
    public Integer call() throws IOException {
        Settings settings = feederOptions.settings();
        Network network = NetworkFiles.read(networkName);
        PointMap points = feederOptions.pointMap(fileOptions.dialect());
        if (folder != null && EstimateOutput.overwrites(folder, readings)) {
            throw new InputException("--out " + folder + " would overwrite " + readings + "; choose another folder");
        }
        EstimateSummary summary = new EstimateSummary();
        Map<String, Run> runs = new TreeMap<>();
        int stranded;
        try (EstimateOutput output = new EstimateOutput(command.commandLine().getOut(), table, folder, summary)) {
            fileOptions.read(readings, points, network.name(), reading -> {
                runs.computeIfAbsent(reading.feeder(), id -> start(new Feeder(id, network, settings, points), output))
                        .input()
                        .accept(reading);
                if (runs.size() > MAX_FEEDERS) {
                    throw new InputException(
                            readings + " has over " + MAX_FEEDERS + " feeders; pick one with --feeder");
                }
            });
            stranded = runs.values().stream()
                    .mapToInt(run -> run.finish().getAsInt())
                    .sum();
        }
        summary.lines().forEach(this::tell);
        if (stranded > 0) {
            tell("readings left out because they lie several steps after all the others: " + stranded);
        }
        if (!summary.hasSteps()) {
            throw new InputException(readings + ": no reading could be used");
        }
        return ExitCode.OK;
    }

    private Run start(Feeder feeder, EstimateOutput output) {
        if (batch) {
            BatchEstimator estimator = new BatchEstimator(feeder);
            return new Run(reading -> estimator.accept(reading, output), () -> {
                estimator.finish(output);
                return estimator.waitingReadings();
            });
        }
        FeederEstimator estimator = new FeederEstimator(feeder);
        return new Run(reading -> estimator.accept(reading, output), () -> {
            estimator.closeOpenSteps(output);
            return estimator.waitingReadings();
        });
    }

    private void tell(String message) {
        ErrorReporter.print(command.commandLine(), message);
    }
}

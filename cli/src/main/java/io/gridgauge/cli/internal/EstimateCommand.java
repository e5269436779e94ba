package io.gridgauge.cli.internal;

import io.gridgauge.cli.internal.report.EstimateOutput;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.BatchEstimator;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.PointMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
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
            description = ModelOptions.NETWORKS + " It serves every feeder in the readings.")
    private String networkName;

    @Option(
            names = "--readings",
            required = true,
            paramLabel = "F",
            description = "Long or wide CSV or .xlsx, also gzipped or zipped; - for standard input.")
    private Path readings;

    @Mixin
    private OutputOptions outputOptions;

    @Option(names = "--batch", description = "Solve whole windows, as the paper does, and print every slice.")
    private boolean batch;

    @Mixin
    private FeederOptions feederOptions;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private ReadingFileOptions fileOptions;

    /** One feeder's estimator, rolling or in batches. {@code finish} gives the readings that no step was closed for. */
    private record Run(Consumer<PhaseReading> input, IntSupplier finish, Supplier<Network> corrected) {}

    @Override
    public Integer call() throws IOException {
        Settings settings = feederOptions.settings();
        Learning learning = modelOptions.learning(fileOptions.dialect().zone());
        Network network = modelOptions.network(networkName);
        PointMap points = feederOptions.pointMap(fileOptions.dialect());
        List<Path> inputs = new ArrayList<>(List.of(readings, Path.of(networkName)));
        feederOptions.pointMapFile().ifPresent(inputs::add);
        Map<String, Run> runs = new TreeMap<>();
        int stranded;
        EstimateOutput output = outputOptions.open(network, inputs);
        try (output) {
            fileOptions.readPhases(readings, points, network.name(), reading -> {
                runs.computeIfAbsent(
                                reading.reading().feeder(),
                                id -> start(new Feeder(id, network, settings, points), learning, output))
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
            Map<String, Network> corrected = new TreeMap<>();
            runs.forEach((id, run) -> corrected.put(id, run.corrected().get()));
            output.onCorrected(corrected);
        }
        output.summary().forEach(this::tell);
        if (stranded > 0) {
            tell("readings left out because they lie several steps after all the others: " + stranded);
        }
        if (!output.hasSteps()) {
            throw new InputException(readings + ": no reading could be used");
        }
        return ExitCode.OK;
    }

    private Run start(Feeder feeder, Learning learning, EstimateOutput output) {
        if (batch) {
            BatchEstimator estimator = new BatchEstimator(feeder, learning);
            return new Run(
                    reading -> estimator.accept(reading, output),
                    () -> {
                        estimator.finish(output);
                        return estimator.waitingReadings();
                    },
                    feeder::network);
        }
        FeederEstimator estimator = new FeederEstimator(feeder, learning);
        return new Run(
                reading -> estimator.accept(reading, output),
                () -> {
                    estimator.closeOpenSteps(output);
                    return estimator.waitingReadings();
                },
                estimator::correctedNetwork);
    }

    private void tell(String message) {
        ErrorReporter.print(command.commandLine(), message);
    }
}

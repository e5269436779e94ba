package io.gridgauge.cli.internal;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.paper.Effort;
import io.gridgauge.estimation.internal.paper.LambdaSearch;
import io.gridgauge.estimation.internal.paper.LambdaSearch.Candidate;
import io.gridgauge.estimation.internal.paper.RecentWindows;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.formats.internal.CsvLines;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.ReadingListener;
import io.gridgauge.readings.Rejection;
import io.gridgauge.readings.internal.Window;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "tune",
        sortOptions = false,
        description = {
            "Choose --lambda for the paper's methods by grid search on a feeder's history.",
            "Tries 1 to 2 times the largest reading, and scores each on a tenth of the readings that it holds out."
                    + " Tunes dynamic unless --method names static, bcg or bcg-wls."
        })
final class TuneCommand implements Runnable {
    private static final int GRID_POINTS = 11;

    @Spec
    private CommandSpec command;

    @Option(
            names = "--network",
            required = true,
            paramLabel = "F",
            description = "Network file, or case9, case14 or case33bw.")
    private String networkName;

    @Option(names = "--readings", required = true, paramLabel = "F", description = "The history, as estimate reads it.")
    private Path readings;

    @Option(
            names = "--windows",
            paramLabel = "N",
            description = "Train on the last N windows (default: ${DEFAULT-VALUE}).")
    private int windowCount = 4;

    @Option(
            names = "--oracle-calls",
            paramLabel = "N",
            description = "Budget of each solve (default: ${DEFAULT-VALUE}).")
    private int oracleCalls = Effort.BATCH.budget().oracleCalls();

    @Mixin
    private FeederOptions feederOptions;

    @Mixin
    private ReadingFileOptions fileOptions;

    private long rejected;

    @Override
    public void run() {
        if (windowCount < 1 || oracleCalls < 1) {
            throw new InputException("--windows and --oracle-calls must be at least 1");
        }
        Settings settings = paperSettings();
        Network network = NetworkFiles.read(networkName);
        List<Window> windows = read(network, settings);
        Candidate best = new LambdaSearch(network, settings, Effort.BATCH.withOracleCalls(oracleCalls))
                .runHoldingOut(windows, GRID_POINTS, this::print);
        tell(String.format(
                Locale.ROOT,
                "best on %d window(s): --method %s --lambda %.4g",
                windows.size(),
                settings.method().label(),
                best.lambda()));
    }

    private Settings paperSettings() {
        Settings settings = feederOptions.settings();
        if (settings.method() == Method.WLS || settings.lambda().isPresent()) {
            throw new InputException(
                    "tune finds --lambda for static, dynamic, bcg or bcg-wls; it takes neither that flag nor wls");
        }
        return settings.method() == Method.CALIBRATED ? settings.withMethod(Method.DYNAMIC) : settings;
    }

    private List<Window> read(Network network, Settings settings) {
        PointMap points = feederOptions.pointMap(fileOptions.dialect());
        RecentWindows history =
                new RecentWindows(new Feeder("tuned", network, settings, points), windowCount, new ReadingListener() {
                    @Override
                    public void onRejected(Reading reading, Rejection rejection) {
                        if (rejected++ == 0) {
                            tell("rejected a reading of " + reading.time() + ": " + rejection.detail());
                        }
                    }
                });
        Set<String> feeders = new TreeSet<>();
        fileOptions.read(readings, points, network.name(), reading -> {
            if (feeders.add(reading.feeder()) && feeders.size() > 1) {
                throw new InputException(
                        readings + " has several feeders, among them " + feeders + "; pick one with --feeder");
            }
            history.accept(reading);
        });
        List<Window> windows = history.finish();
        if (rejected > 1) {
            tell("rejected " + rejected + " readings in all; estimate --out lists them");
        }
        return windows;
    }

    private void print(Candidate candidate) {
        CsvLines line = new CsvLines();
        line.number(candidate.factor())
                .number(candidate.lambda())
                .number(Math.sqrt(candidate.error()))
                .endLine();
        PrintWriter out = command.commandLine().getOut();
        out.print((candidate.factor() == 1 ? "factor,lambda,held_out_rmse_pu\n" : "") + line.take());
        out.flush();
    }

    private void tell(String message) {
        ErrorReporter.print(command.commandLine(), message);
    }
}

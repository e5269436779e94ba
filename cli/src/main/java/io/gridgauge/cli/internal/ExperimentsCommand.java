package io.gridgauge.cli.internal;

import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.experiments.Experiments;
import io.gridgauge.simulator.internal.experiments.Protocol;
import io.gridgauge.simulator.internal.experiments.Report;
import io.gridgauge.simulator.internal.experiments.StudyResults;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "experiments",
        sortOptions = false,
        description =
                "Run the paper's experiments, with calibrated beside its methods. Writes CSV tables and SVG charts,"
                        + " and prints the solve times. Takes several minutes.")
final class ExperimentsCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Option(names = "--out", paramLabel = "DIR", description = "Folder for the results (default: ${DEFAULT-VALUE}).")
    private Path folder = Path.of("experiments");

    @Option(names = "--quick", description = "Three levels of data and small budgets: seconds, and rougher figures.")
    private boolean quick;

    @Option(
            names = "--network",
            paramLabel = "F",
            description = "A network to use; may be repeated (default: case9, case14 and case33bw).")
    private List<String> networkNames = List.of("case9", "case14", "case33bw");

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Of the loads, noise and gaps (default: ${DEFAULT-VALUE}).")
    private long seed = 1;

    @Override
    public Integer call() throws IOException {
        List<Network> networks = networkNames.stream().map(NetworkFiles::read).toList();
        if (Files.isRegularFile(folder)) {
            throw new InputException("--out needs a folder, and " + folder + " is a file");
        }
        Files.createDirectories(folder);
        Protocol protocol = quick ? Protocol.quick(seed) : Protocol.full(seed);
        List<StudyResults> findings = new Experiments(protocol, this::tell).run(networks);
        Report report = new Report(findings);
        report.write(folder);
        tell("wrote the tables and charts to " + folder);
        PrintWriter out = command.commandLine().getOut();
        out.print(report.solveTimes());
        out.flush();
        return ExitCode.OK;
    }

    private void tell(String message) {
        ErrorReporter.print(command.commandLine(), message);
    }
}

package io.gridgauge.cli.internal;

import io.gridgauge.cli.internal.report.EstimateOutput;
import io.gridgauge.cli.internal.report.ResultFolder;
import io.gridgauge.cli.internal.report.ResultTable;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say where the results of {@code estimate} and {@code recompute} go. */
final class OutputOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--table", paramLabel = "NAME", description = "What to print: " + ResultTable.NAMES)
    private ResultTable table = ResultTable.BUSES;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Also write all those tables, the rejected readings and corrected.feeder to this folder.")
    private @Nullable Path folder;

    /** The inputs are the files that must not be overwritten. */
    EstimateOutput open(Network network, List<Path> inputs) throws IOException {
        boolean multiPhase = network.multiPhase();
        if (table.isByPhase() && !multiPhase) {
            throw new InputException("--table " + table.label() + " needs a multi-phase network, and " + network.name()
                    + " is balanced. --phases reads a pandapower or power-grid-model file by phase");
        }
        ResultFolder files = folder == null ? null : new ResultFolder(folder, multiPhase, inputs);
        return new EstimateOutput(command.commandLine().getOut(), table, multiPhase, files);
    }
}

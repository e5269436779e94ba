package io.gridgauge.cli.internal;

import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.formats.PowerFlowTable;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PhasePowerFlow;
import io.gridgauge.grid.PowerFlow;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "powerflow", description = "Solves a network's own load case and prints it as CSV.")
final class PowerflowCommand implements Callable<Integer> {
    private static final int MOST_NAMED = 10;

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "NETWORK",
            description =
                    "A feeder file, an OpenDSS master file, a MATPOWER case, pandapower or power-grid-model JSON, "
                            + "or one of case9, case14, case33bw and riverside.")
    private String networkName;

    @Option(names = "--branches", description = "Print branch flows, currents, loading and losses instead of buses.")
    private boolean branches;

    @Option(
            names = "--phases",
            description = "Print a row for each conductor. A pandapower or power-grid-model file is then read with its "
                    + "zero-sequence and per-phase data.")
    private boolean phases;

    @Override
    public Integer call() {
        Network network =
                phases ? NetworkFiles.readPhases(networkName, this::warn) : NetworkFiles.read(networkName, this::warn);
        if (phases && !network.multiPhase()) {
            warn(networkName + " is a balanced network, so each row stands for all three phases");
        }
        PhasePowerFlow flow = PhasePowerFlow.of(network);
        flow.warnings().forEach(this::warn);
        if (!flow.totals().converged()) {
            ErrorReporter.print(
                    spec.commandLine(),
                    "the power flow of " + networkName + " did not converge. The load may be more than"
                            + " the network can carry: check the units of powers and impedances.");
            return ExitCode.SOFTWARE;
        }
        warnOfDeadBuses(flow.totals());
        PrintWriter out = spec.commandLine().getOut();
        PowerFlowTable table = branches ? PowerFlowTable.BRANCHES : PowerFlowTable.BUSES;
        out.print(phases ? table.byPhase(flow) : table.text(flow.totals()));
        return out.checkError() ? ExitCode.SOFTWARE : ExitCode.OK;
    }

    private void warnOfDeadBuses(PowerFlow flow) {
        List<String> dead = flow.buses().stream()
                .filter(bus -> bus.vmPu() == 0)
                .map(bus -> bus.bus().id())
                .toList();
        if (!dead.isEmpty()) {
            String more = dead.size() > MOST_NAMED ? " and " + (dead.size() - MOST_NAMED) + " more" : "";
            warn("dead buses, with no path to a source: "
                    + String.join(", ", dead.subList(0, Math.min(MOST_NAMED, dead.size()))) + more);
        }
    }

    private void warn(String text) {
        ErrorReporter.print(spec.commandLine(), text);
    }
}

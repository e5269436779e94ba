package io.gridgauge.cli.internal;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code gridgauge} command. */
@Command(
        name = "gridgauge",
        description = "A streaming state estimator for power distribution feeders.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        subcommands = {
            DemoCommand.class,
            BrokerCommand.class,
            RunCommand.class,
            RegisterCommand.class,
            SimulateCommand.class,
            ReplayCommand.class,
            TailCommand.class,
            MqttCommand.class,
            EstimateCommand.class,
            PowerflowCommand.class,
            TuneCommand.class,
            ExperimentsCommand.class,
            BenchCommand.class,
            SoakCommand.class
        })
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Main());
    }
}

package io.gridgauge.cli.internal;

import io.gridgauge.estimation.Learning;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Network;
import java.time.Duration;
import java.time.ZoneId;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of {@code estimate} and {@code register} that say how the network file is read, and what may be learnt. */
final class ModelOptions {
    /** For a flag's help. */
    static final String NETWORKS = "A network in OpenDSS, MATPOWER, pandapower, power-grid-model or feeder format,"
            + " or case9, case14, case33bw or riverside.";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--phases", description = "Read a pandapower or power-grid-model file as a multi-phase network.")
    private boolean phases;

    @Option(names = "--trust-network", description = "Take the network file as right, and learn no correction to it.")
    private boolean trustNetwork;

    @Option(
            names = "--late",
            paramLabel = "D",
            description = "How old a reading may be and still teach (default: 72h, or 288 steps if that is less).")
    private @Nullable Duration late;

    @Option(
            names = "--habits-zone",
            paramLabel = "ZONE",
            description = "The customers' time zone, whose clock and weekends loads follow (default: --zone, or UTC).")
    private @Nullable ZoneId habitsZone;

    /** Reads the network, and prints what its reader passed over on standard error. */
    Network network(String pathOrBuiltInName) {
        Consumer<String> notices = notice -> ErrorReporter.print(command.commandLine(), notice);
        return phases
                ? NetworkFiles.readPhases(pathOrBuiltInName, notices)
                : NetworkFiles.read(pathOrBuiltInName, notices);
    }

    /** The zone is that of the command's {@code --zone}, if it was given. */
    Learning learning(@Nullable ZoneId zone) {
        Learning learning = Learning.DEFAULTS.withTrustNetwork(trustNetwork);
        learning = late == null ? learning : learning.withLate(late);
        ZoneId customers = habitsZone == null ? zone : habitsZone;
        return customers == null ? learning : learning.withZone(customers.normalized());
    }
}

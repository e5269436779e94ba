package io.gridgauge.cli.internal;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.wire.Registration;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "register",
        description = {
            "Validates a feeder and publishes it, creating missing topics.",
            "Registering an id again replaces its network, settings and point map."
        })
final class RegisterCommand implements Runnable {
    @Parameters(arity = "0..1", paramLabel = "NETWORK", description = "A network file, or case9, case14 or case33bw.")
    private @Nullable String network;

    @Option(names = "--feeder", required = true, paramLabel = "ID", description = "The id that its readings give.")
    private String id;

    @Option(names = "--retire", description = "Instead, remove the feeder and all that was learnt of it.")
    private boolean retire;

    @Mixin
    private FeederOptions options;

    @Mixin
    private ModelOptions modelOptions;

    @Option(names = "--zone", paramLabel = "ZONE", description = "The same as --habits-zone.")
    private @Nullable ZoneId zone;

    @Mixin
    private KafkaOptions kafka;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        if (retire == (network != null)) {
            throw new ParameterException(spec.commandLine(), "Give either a NETWORK or --retire");
        }
        if (network == null) {
            Feeders.retire(kafka.settings(), id);
            spec.commandLine().getErr().println("Retired " + id);
            return;
        }
        Feeder feeder = new Feeder(id, modelOptions.network(network), options.settings(), options.pointMap());
        Feeders.register(kafka.settings(), new Registration(feeder, modelOptions.learning(zone)));
        spec.commandLine()
                .getErr()
                .printf(
                        "Registered %s: %d buses, %d tags, method %s%n",
                        id,
                        feeder.network().publishedBusCount(),
                        feeder.points().entries().size(),
                        feeder.settings().method().label());
    }
}

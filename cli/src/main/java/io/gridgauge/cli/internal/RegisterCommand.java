package io.gridgauge.cli.internal;

import io.gridgauge.cli.internal.report.RegistrationText;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.stream.internal.client.Cluster;
import io.gridgauge.stream.internal.client.ClusterException;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.TopicInfo;
import io.gridgauge.stream.internal.client.TopicWarnings;
import io.gridgauge.stream.internal.wire.Registration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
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
        sortOptions = false,
        description = {
            "Validates a feeder and publishes it, creating missing topics. Also lists, shows and retires feeders.",
            "Registering an id again replaces its network, settings and point map, and says what that changes."
        })
final class RegisterCommand implements Runnable {
    enum Part {
        SETTINGS,
        NETWORK,
        POINTS
    }

    @Parameters(arity = "0..1", paramLabel = "NETWORK", description = ModelOptions.NETWORKS)
    private @Nullable String network;

    @Option(names = "--feeder", paramLabel = "ID", description = "The id that its readings give.")
    private @Nullable String id;

    @Option(names = "--dry-run", description = "Say what would change, and publish nothing.")
    private boolean dryRun;

    @Option(names = "--list", description = "Instead, print the registered feeders as CSV.")
    private boolean list;

    @Option(
            names = "--show",
            arity = "0..1",
            fallbackValue = "settings",
            paramLabel = "PART",
            description = "Instead, print the feeder's settings (default), or its network or points as a file.")
    private @Nullable Part show;

    @Option(names = "--retire", description = "Instead, remove the feeder and all that was learnt of it.")
    private boolean retire;

    @Option(names = "--force", description = "With --retire: even if the feeders topic no longer has it.")
    private boolean force;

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
        if (Stream.of(network != null, list, show != null, retire)
                        .filter(given -> given)
                        .count()
                != 1) {
            throw new ParameterException(spec.commandLine(), "Give one of NETWORK, --list, --show and --retire");
        }
        if (list) {
            spec.commandLine()
                    .getOut()
                    .print(RegistrationText.table(Feeders.all(kafka.settings()).values()));
        } else if (id == null) {
            throw new ParameterException(spec.commandLine(), "Missing required option: '--feeder=ID'");
        } else if (show != null) {
            show(Feeders.require(kafka.settings(), id), show);
        } else if (network == null) {
            retire(kafka.settings(), id);
        } else {
            Feeder feeder = new Feeder(id, modelOptions.network(network), options.settings(), options.pointMap());
            register(new Registration(feeder, modelOptions.learning(zone)));
        }
    }

    private void show(Registration registration, Part part) {
        spec.commandLine()
                .getOut()
                .print(
                        switch (part) {
                            case SETTINGS -> RegistrationText.settings(registration);
                            case NETWORK ->
                                FeederFile.write(registration.feeder().network());
                            case POINTS -> registration.feeder().points().toText();
                        });
    }

    private void retire(KafkaSettings settings, String feeder) {
        try {
            if (!force) {
                Feeders.require(settings, feeder);
            }
        } catch (ClusterException e) {
            goOnWithoutReading(e, "whether " + feeder + " is registered");
        }
        if (!dryRun) {
            Feeders.retire(settings, feeder);
        }
        say((dryRun ? "Would retire " : "Retired ") + feeder);
    }

    private void register(Registration registration) {
        Feeder feeder = registration.feeder();
        // The service would reject what its estimator refuses, such as a method that cannot run on this network.
        FeederEstimator unused = new FeederEstimator(feeder, registration.learning());
        KafkaSettings settings = kafka.settings();
        Optional<Registration> earlier = Optional.empty();
        try {
            earlier = Feeders.find(settings, feeder.id());
        } catch (ClusterException e) {
            goOnWithoutReading(e, "what this changes");
        }
        earlier.ifPresent(
                before -> RegistrationText.losses(before, registration).forEach(this::warn));
        if (!dryRun) {
            Feeders.register(settings, registration);
        }
        say("%s %s: %d buses, %d tags, method %s"
                .formatted(
                        dryRun ? "Would register" : "Registered",
                        feeder.id(),
                        feeder.network().publishedBusCount(),
                        feeder.points().size(),
                        feeder.settings().method().label()));
        earlier.ifPresent(before -> {
            List<String> changes = RegistrationText.changes(before, registration);
            say(changes.isEmpty() ? "  nothing has changed" : "  " + String.join("\n  ", changes));
        });
        Map<String, TopicInfo> topics = Cluster.describe(settings);
        TopicWarnings.of(settings.topics(), topics).forEach(this::warn);
        TopicWarnings.ofSizes(settings.topics(), topics, feeder).forEach(this::warn);
    }

    /** Writing to the feeders topic does not need the right to read it. */
    private void goOnWithoutReading(ClusterException failure, String unknown) {
        if (!failure.isForbidden()) {
            throw failure;
        }
        warn("without Read on the feeders topic, it is not known " + unknown);
    }

    private void warn(String message) {
        ErrorReporter.print(spec.commandLine(), "warning: " + message);
    }

    private void say(String message) {
        spec.commandLine().getErr().println(ErrorReporter.printable(message));
    }
}

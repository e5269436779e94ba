package io.gridgauge.cli.internal;

import io.gridgauge.cli.internal.report.ReplayReport;
import io.gridgauge.formats.internal.scada.PointMapParser;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Reading;
import io.gridgauge.schemas.RegistryUnavailableException;
import io.gridgauge.simulator.internal.Pacer;
import io.gridgauge.simulator.internal.Speed;
import io.gridgauge.stream.internal.client.ClusterException;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import io.gridgauge.stream.internal.client.SentOffsets;
import io.gridgauge.stream.internal.client.ServiceWatch;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "replay",
        sortOptions = false,
        description = "Sends recorded readings to Kafka, in time order, and says what a running service did with them.")
final class ReplayCommand implements Runnable {
    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "Long or wide CSV or .xlsx, also gzipped or zipped; - follows standard input.")
    private @Nullable Path file;

    @Option(names = "--speed", paramLabel = "X|max", description = "Seconds of readings per second, or max (default).")
    private String speed = "max";

    @Option(names = "--rejected", description = "Instead of a file, send again what is on the rejected topic now.")
    private boolean rejected;

    @Option(
            names = "--reason",
            paramLabel = "WORD",
            description = "With --rejected: only those rejected for this reason.")
    private @Nullable String reason;

    @Option(
            names = "--points",
            paramLabel = "FILE",
            description =
                    "Point map to read the file by (default: the registered one). The registered one resolves tags.")
    private @Nullable Path points;

    @SuppressWarnings("UnusedVariable") // ReadingFileOptions looks it up by name.
    @Option(names = "--phases", description = "Read a power-grid-model file's asymmetric sensors by phase.")
    private boolean phases;

    @Option(
            names = "--wait",
            paramLabel = "D",
            description = "How long to wait at most for the service's results, or 0 (default: 20s).")
    private Duration wait = Duration.ofSeconds(20);

    @Mixin
    private ReadingFileOptions fileOptions;

    @Mixin
    private KafkaOptions kafka;

    @Spec
    private CommandSpec spec;

    private final ReplayReport report = new ReplayReport();
    private long sent;

    @Override
    public void run() {
        if (rejected == (file != null) || (reason != null && !rejected)) {
            throw new ParameterException(
                    spec.commandLine(), "Give either a FILE, or --rejected with an optional --reason");
        }
        Pacer pacer = new Pacer(Speed.parse(speed));
        KafkaSettings settings = kafka.settings();
        try (ServiceWatch watch = wait.isZero()
                ? null
                : ifAllowed(() -> new ServiceWatch(settings, report.feeders())).orElse(null)) {
            SentOffsets offsets = file == null ? sendRejected(settings) : sendFile(file, pacer, settings);
            say("Sent %d %s to %s"
                    .formatted(
                            sent,
                            rejected ? "records" : "readings",
                            settings.topics().readings()));
            if (sent > 0 && !wait.isZero()) {
                report(settings, watch, offsets);
            }
        }
    }

    private SentOffsets sendFile(Path source, Pacer pacer, KafkaSettings settings) {
        try (ReadingPublisher publisher = new ReadingPublisher(settings)) {
            if (ReadingFileOptions.isStandardInput(source)) {
                publisher.sendWhenQuiet();
            }
            PointMap tags =
                    points == null ? registeredPoints(settings) : PointMapParser.read(points, fileOptions.dialect());
            fileOptions.readPhases(source, tags, null, reading -> send(reading, pacer, publisher));
            return publisher.written();
        }
    }

    /** The map of {@code --feeder} or, without that flag, the one that all registered feeders share. */
    private PointMap registeredPoints(KafkaSettings settings) {
        String feeder = feeder();
        List<PointMap> maps = ifAllowed(() -> feeder == null
                        ? List.copyOf(Feeders.all(settings).values())
                        : Feeders.find(settings, feeder).stream().toList())
                .stream()
                .flatMap(List::stream)
                .map(registration -> registration.feeder().points())
                .distinct()
                .toList();
        return maps.size() == 1 ? maps.get(0) : PointMap.EMPTY;
    }

    private void report(KafkaSettings settings, @Nullable ServiceWatch watch, SentOffsets offsets) {
        List<String> unregistered = ifAllowed(
                        () -> report.unregistered(Feeders.all(settings).keySet()))
                .orElse(List.of());
        unregistered.forEach(warning -> ErrorReporter.print(spec.commandLine(), "warning: " + warning));
        Optional.ofNullable(watch)
                .flatMap(open -> ifAllowed(() -> open.follow(offsets, wait, report::rejected, report::estimated)))
                .map(ending -> report.lines(ending, unregistered.isEmpty()))
                .orElse(List.of("This principal may not see what the service does with them; --wait 0 does not try"))
                .forEach(this::say);
    }

    /** Empty where it takes more rights than sending does, or a schema that the registry cannot give now. */
    private static <T> Optional<T> ifAllowed(Supplier<T> look) {
        try {
            return Optional.of(look.get());
        } catch (RegistryUnavailableException e) {
            return Optional.empty();
        } catch (ClusterException e) {
            if (!e.isForbidden()) {
                throw e;
            }
            return Optional.empty();
        }
    }

    private @Nullable String feeder() {
        return spec.findOption("--feeder").getValue();
    }

    private void say(String message) {
        spec.commandLine().getErr().println(ErrorReporter.printable(message));
    }

    private void send(PhaseReading phased, Pacer pacer, ReadingPublisher publisher) {
        Reading reading = phased.reading();
        if (!pacer.delayUntil(reading.time()).isZero()) {
            publisher.flush();
            try {
                pacer.awaitTurn(reading.time());
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
        publisher.publish(phased);
        report.sent(reading);
        sent++;
    }

    private SentOffsets sendRejected(KafkaSettings settings) {
        try (Subscription<RejectedInput> rejections = Subscription.rejections(settings, true, feeder());
                ReadingPublisher publisher = new ReadingPublisher(settings)) {
            rejections.forEachSoFar(rejection -> {
                // Refused feeders, estimates and MQTT messages are on that topic too.
                boolean wasReading = rejection.topic().equals(settings.topics().readings());
                if (wasReading && (reason == null || reason.equals(rejection.reason()))) {
                    publisher.publishRaw(rejection.feeder(), rejection.original());
                    sent++;
                    for (Incoming member : ifAllowed(() -> settings.wire().decodeReadings(rejection.original()))
                            .orElse(List.of())) {
                        if (member instanceof Incoming.Valid valid) {
                            report.sent(valid.reading());
                        }
                    }
                }
            });
            return publisher.written();
        }
    }
}

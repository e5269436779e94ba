package io.gridgauge.cli.internal;

import io.gridgauge.formats.internal.scada.PointMapParser;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.Pacer;
import io.gridgauge.simulator.internal.Speed;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.wire.Rejection;
import java.nio.file.Path;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "replay", sortOptions = false, description = "Sends recorded readings to Kafka, in time order.")
final class ReplayCommand implements Runnable {
    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "Long or wide CSV, plain or gzipped; - follows standard input.")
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
                    "Point map, to find the header of a wide table by its tags. The registered one resolves them.")
    private @Nullable Path points;

    @Mixin
    private ReadingFileOptions fileOptions;

    @Mixin
    private KafkaOptions kafka;

    @Spec
    private CommandSpec spec;

    private long sent;

    @Override
    public void run() {
        if (rejected == (file != null) || (reason != null && !rejected)) {
            throw new ParameterException(
                    spec.commandLine(), "Give either a FILE, or --rejected with an optional --reason");
        }
        Pacer pacer = new Pacer(Speed.parse(speed));
        KafkaSettings settings = kafka.settings();
        if (file == null) {
            sendRejected(settings);
        } else {
            sendFile(file, pacer, settings);
        }
        spec.commandLine()
                .getErr()
                .printf(
                        "Sent %d %s to %s%n",
                        sent,
                        rejected ? "records" : "readings",
                        settings.topics().readings());
    }

    private void sendFile(Path source, Pacer pacer, KafkaSettings settings) {
        try (ReadingPublisher publisher = new ReadingPublisher(settings)) {
            if (ReadingFileOptions.isStandardInput(source)) {
                publisher.sendWhenQuiet();
            }
            PointMap tags = points == null ? PointMap.EMPTY : PointMapParser.read(points, fileOptions.dialect());
            fileOptions.readPhases(source, tags, null, reading -> send(reading, pacer, publisher));
        }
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
        sent++;
    }

    private void sendRejected(KafkaSettings settings) {
        String feeder = spec.findOption("--feeder").getValue();
        try (Subscription<Rejection> rejections = Subscription.rejections(settings, true, feeder);
                ReadingPublisher publisher = new ReadingPublisher(settings)) {
            rejections.forEachSoFar(rejection -> {
                // Refused feeders, estimates and MQTT messages are on that topic too.
                boolean wasReading = rejection.topic().equals(settings.topics().readings());
                if (wasReading && (reason == null || reason.equals(rejection.reason()))) {
                    publisher.publishRaw(rejection.feeder(), rejection.original());
                    sent++;
                }
            });
        }
    }
}

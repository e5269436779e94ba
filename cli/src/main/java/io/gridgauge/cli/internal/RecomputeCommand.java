package io.gridgauge.cli.internal;

import io.gridgauge.cli.internal.report.EstimateOutput;
import io.gridgauge.cli.internal.report.PeriodFilter;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.formats.internal.scada.ReadingSorter;
import io.gridgauge.formats.internal.table.Ambiguity;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.formats.internal.table.Times;
import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.RetainedReadings;
import io.gridgauge.stream.internal.client.RevisionPublisher;
import io.gridgauge.stream.internal.wire.Registration;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "recompute",
        sortOptions = false,
        description = {
            "Estimates a past period again, from the readings that Kafka retains and the current registration.",
            "Late readings count as if they had come in time. The running service is not touched."
        })
final class RecomputeCommand implements Callable<Integer> {
    private static final int SORT_SHARE_OF_HEAP = 4;

    @Spec
    private CommandSpec command;

    @Option(names = "--feeder", required = true, paramLabel = "ID", description = "A registered feeder.")
    private String id;

    @Option(
            names = "--from",
            required = true,
            paramLabel = "TIME",
            description =
                    "Start with the step that holds this time, such as 2025-06-02T00:00Z. Earlier readings still teach.")
    private String from;

    @Option(names = "--to", paramLabel = "TIME", description = "End before this time (default: at the last reading).")
    private @Nullable String to;

    @Option(names = "--publish", description = "Also send the estimates to the topic of revised estimates.")
    private boolean publish;

    @Mixin
    private OutputOptions outputOptions;

    @Mixin
    private KafkaOptions kafka;

    private long published;

    @Override
    public Integer call() throws IOException {
        Instant first = time("--from", from);
        Instant last = to == null ? null : time("--to", to).minusMillis(1);
        if (last != null && last.isBefore(first)) {
            throw new InputException("--to must be after --from");
        }
        KafkaSettings settings = kafka.settings();
        Registration registration = Feeders.require(settings, id);
        Duration step = registration.feeder().settings().step();
        recompute(
                settings,
                registration,
                startOfStep(first, step),
                last == null ? Instant.MAX : startOfStep(last, step).plus(step));
        return ExitCode.OK;
    }

    private void recompute(KafkaSettings settings, Registration registration, Instant start, Instant end)
            throws IOException {
        Feeder feeder = registration.feeder();
        FeederEstimator estimator = new FeederEstimator(feeder, registration.learning());
        Instant revision = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        EstimateOutput output = outputOptions.open(feeder.network(), List.of());
        try (output;
                ReadingSorter sorter = new ReadingSorter(Runtime.getRuntime().maxMemory() / SORT_SHARE_OF_HEAP);
                RevisionPublisher publisher = publish ? new RevisionPublisher(settings, revision) : null) {
            long datedAhead = RetainedReadings.read(settings, feeder, phased -> {
                if (phased.reading().time().isBefore(end)) {
                    sorter.add(phased);
                }
            });
            if (datedAhead > 0) {
                tell("readings left out because the service rejected them as dated ahead: " + datedAhead);
            }
            PeriodFilter period = new PeriodFilter(start, output, estimate -> {
                if (publisher != null) {
                    publisher.publish(estimate);
                    published++;
                }
            });
            sorter.sorted().forEachRemaining(reading -> estimator.accept(reading, period));
            estimator.closeOpenSteps(period);
            output.onCorrected(Map.of(id, estimator.correctedNetwork()));
        }
        output.summary().forEach(this::tell);
        if (!output.hasSteps()) {
            throw new InputException(
                    settings.topics().readings() + " retains no usable reading of " + id + " in that period");
        }
        if (publish) {
            tell("published " + published + " steps to " + settings.topics().revised() + ", as the revision "
                    + revision);
        }
    }

    private static Instant startOfStep(Instant time, Duration step) {
        return Instant.ofEpochSecond(Math.floorDiv(time.getEpochSecond(), step.toSeconds()) * step.toSeconds());
    }

    private static Instant time(String flag, String text) {
        try {
            return new Times(Dialect.DETECT).parse(text, () -> "");
        } catch (InputException | Ambiguity e) {
            throw new InputException(flag + " must be a time such as 2025-06-02T00:00Z, not '" + text + "'", e);
        }
    }

    private void tell(String message) {
        ErrorReporter.print(command.commandLine(), message);
    }
}

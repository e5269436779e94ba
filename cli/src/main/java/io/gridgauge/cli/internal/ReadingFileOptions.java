package io.gridgauge.cli.internal;

import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.formats.internal.scada.parsing.ReadObserver;
import io.gridgauge.formats.internal.scada.parsing.ReadOptions;
import io.gridgauge.formats.internal.scada.parsing.ReadingInput;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Reading;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say how a file of readings is written, and the one way in which commands read such a file. */
final class ReadingFileOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--feeder",
            paramLabel = "ID",
            description = "Read only this feeder's rows, and give this id to rows that name no feeder.")
    private @Nullable String feeder;

    @Mixin
    private ProfileOptions profileOptions;

    @Mixin
    private DialectOptions dialectOptions;

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "Read only this sheet, or this file of a zip archive.")
    private List<String> sheets = new ArrayList<>();

    @Option(names = "--skip-bad-rows", description = "Report a row that cannot be read, and go on.")
    private boolean skipBadRows;

    /** Whether the path is {@code -}. */
    static boolean isStandardInput(Path source) {
        return source.toString().equals("-");
    }

    Dialect dialect() {
        return profile().dialect();
    }

    SourceProfile profile() {
        SourceProfile profile = profileOptions.profile().with(dialectOptions.settings());
        for (String sheet : sheets) {
            profile = profile.with("sheet", sheet);
        }
        return profile;
    }

    /** As {@link #readPhases}, for a command that cannot use the readings of single phases. */
    void read(Path source, PointMap points, @Nullable String defaultFeeder, Consumer<Reading> sink) {
        readPhases(source, points, defaultFeeder, phased -> {
            if (phased.phase() != Phase.ALL) {
                throw new InputException(source + " has readings of single phases, which this command cannot use");
            }
            sink.accept(phased.reading());
        });
    }

    /**
     * Hands on a file's readings in time order, or those of standard input as they arrive. Rows that name no feeder are of
     * {@code defaultFeeder} unless the flag says otherwise.
     */
    void readPhases(Path source, PointMap points, @Nullable String defaultFeeder, Consumer<PhaseReading> sink) {
        try (ReadProgress progress = new ReadProgress(command)) {
            readPhases(source, points, defaultFeeder, progress, sink);
        }
    }

    /** The same, for a command that listens to the reader itself. */
    void readPhases(
            Path source,
            PointMap points,
            @Nullable String defaultFeeder,
            ReadObserver observer,
            Consumer<PhaseReading> sink) {
        // These flags belong to the command, which may lack them.
        OptionSpec phases = command.findOption("--phases");
        OptionSpec step = command.findOption("--step");
        ReadOptions options = new ReadOptions(
                profile(),
                points,
                feeder,
                feeder == null ? defaultFeeder : feeder,
                skipBadRows,
                step == null ? null : step.getValue(),
                phases != null && phases.<Boolean>getValue());
        ReadingInput input = new ReadingInput(options, observer);
        try {
            if (isStandardInput(source)) {
                input.follow(System.in, "standard input", sink);
            } else {
                input.read(source, sink);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

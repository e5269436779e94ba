package io.gridgauge.cli.internal;

import io.gridgauge.formats.internal.scada.ReadOptions;
import io.gridgauge.formats.internal.scada.ReadingInput;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Reading;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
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
    private DialectOptions dialectOptions;

    @Option(names = "--skip-bad-rows", description = "Report a row that cannot be read, and go on.")
    private boolean skipBadRows;

    /** Whether the path is {@code -}. */
    static boolean isStandardInput(Path source) {
        return source.toString().equals("-");
    }

    Dialect dialect() {
        return dialectOptions.dialect();
    }

    /** Hands on a file's readings in time order, or those of standard input as they arrive. */
    void read(Path source, PointMap points, Consumer<Reading> sink) {
        read(source, points, null, sink);
    }

    /** The same, where rows that name no feeder are of {@code defaultFeeder} unless the flag says otherwise. */
    void read(Path source, PointMap points, @Nullable String defaultFeeder, Consumer<Reading> sink) {
        ReadOptions options =
                new ReadOptions(dialect(), points, feeder, feeder == null ? defaultFeeder : feeder, skipBadRows);
        try (ReadProgress progress = new ReadProgress(command)) {
            ReadingInput input = new ReadingInput(options, progress);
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

package io.gridgauge.cli.internal;

import io.gridgauge.formats.internal.scada.ReadOptions;
import io.gridgauge.formats.internal.scada.ReadingInput;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Reading;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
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

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "Zone of times that name none, such as Europe/Berlin or +01:00 (default: UTC).")
    private @Nullable ZoneId zone;

    @Option(
            names = "--repeated-hour",
            paramLabel = "WHICH",
            description =
                    "For local times that occur twice in autumn: first, second, or sequence if the rows run forward in time.")
    private Dialect.@Nullable RepeatedHour repeatedHour;

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            description = "dmy, mdy or ymd, where the file does not show it.")
    private Dialect.@Nullable DateOrder dateOrder;

    @Option(
            names = "--time-format",
            paramLabel = "PATTERN",
            description = "For unusual times: a pattern such as 'yyyy-DDD HH:mm', or epoch-s or epoch-ms.")
    private @Nullable String timeFormat;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma, where the file does not show it.")
    private Dialect.@Nullable DecimalMark decimalMark;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "Code page of files that are not Unicode, such as windows-1252.")
    private @Nullable Charset encoding;

    @Option(names = "--skip-bad-rows", description = "Report a row that cannot be read, and go on.")
    private boolean skipBadRows;

    /** Whether the path is {@code -}. */
    static boolean isStandardInput(Path source) {
        return source.toString().equals("-");
    }

    Dialect dialect() {
        return new Dialect(encoding, decimalMark, zone, dateOrder, repeatedHour, timeFormat);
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

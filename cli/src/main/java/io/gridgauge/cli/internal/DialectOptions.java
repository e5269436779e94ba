package io.gridgauge.cli.internal;

import io.gridgauge.formats.internal.table.Dialect;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that settle what a CSV file leaves open. */
final class DialectOptions {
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

    Dialect dialect() {
        return new Dialect(encoding, decimalMark, zone, dateOrder, repeatedHour, timeFormat);
    }

    /** The flags that were given, as the settings of a profile. */
    Map<String, String> settings() {
        Map<String, String> settings = new TreeMap<>();
        BiConsumer<String, @Nullable Object> put = (name, value) -> {
            if (value != null) {
                settings.put(name, value.toString());
            }
        };
        put.accept("zone", zone);
        put.accept("repeated-hour", repeatedHour);
        put.accept("date-order", dateOrder);
        put.accept("time-format", timeFormat);
        put.accept("decimal", decimalMark);
        put.accept("encoding", encoding);
        return settings;
    }
}

package io.gridgauge.formats.internal.table;

import io.gridgauge.grid.InputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one file's times: ISO 8601, the spellings of spreadsheets and historians, and epochs. */
public final class Times {
    private static final int MAX_CHARS = 100;
    private static final int MAX_KNOWN = 40_000;
    private static final Pattern NUMBER = Pattern.compile("\\d{1,19}(?:[.,]\\d{1,20})?");
    private static final Pattern COMPACT =
            Pattern.compile("(?:19|20)\\d\\d[01]\\d[0-3]\\d(?:[0-2]\\d[0-5]\\d(?:[0-5]\\d)?)?");
    private static final Pattern DATE_AND_TIME = Pattern.compile("(?<date>.*?\\d\\.?)(?:T|,? |_|:(?=\\d\\d:\\d\\d:))"
            + "(?<hour>\\d\\d?)(?<mark>[:.]|(?<=[T_]\\d\\d))(?<minute>\\d\\d)"
            + "(?:\\k<mark>(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?"
            + "(?: ?(?<half>[AP])\\.?M\\.?)? ?(?<zone>[-+A-Z][-+:A-Z\\d]*)?(?: [A-Z]{3,4}|\\[.*])?");
    private static final Pattern BLANKS = Pattern.compile("\\h+");

    /** The abbreviations that stand for one offset only, in hours. */
    private static final Map<String, Integer> ZONE_NAMES = Map.ofEntries(
            Map.entry("WET", 0),
            Map.entry("WEST", 1),
            Map.entry("CET", 1),
            Map.entry("CEST", 2),
            Map.entry("MEZ", 1),
            Map.entry("MESZ", 2),
            Map.entry("EET", 2),
            Map.entry("EEST", 3),
            Map.entry("EST", -5),
            Map.entry("EDT", -4),
            Map.entry("MST", -7),
            Map.entry("MDT", -6),
            Map.entry("PST", -8),
            Map.entry("PDT", -7));

    private static final Map<String, Integer> EPOCH_DECIMALS = Map.of("epoch-s", 0, "epoch-ms", 3);

    private final Dialect dialect;
    private final Dates dates;
    private final @Nullable DateTimeFormatter pattern;
    private LocalTimes localTimes;

    /** The times read so far in the zone {@code knownIn}: each meter of an export repeats them. */
    private final Map<String, Instant> known = new HashMap<>();

    private @Nullable ZoneId knownIn;
    private boolean assumedUtc;

    /** A time as it is written, with its zone if it names one. */
    private record Written(LocalDateTime time, @Nullable ZoneId zone) {}

    public Times(Dialect dialect) {
        this.dialect = dialect;
        dates = new Dates(dialect.dateOrder());
        localTimes = new LocalTimes(dialect.repeatedHour());
        String format = dialect.timeFormat();
        pattern = format == null || EPOCH_DECIMALS.containsKey(format) ? null : formatter(format);
    }

    /** Prepares to read the file again, keeping what has been learnt of its dates. */
    public void rewind() {
        localTimes = new LocalTimes(dialect.repeatedHour());
    }

    /** Whether a time has been taken as UTC because neither it nor the dialect names a zone. */
    public boolean assumedUtc() {
        return assumedUtc;
    }

    /**
     * The instant in a cell.
     *
     * @param series names what the row is of, to follow it through the repeated hour
     * @throws Ambiguity if the order of day and month is not known yet
     */
    public Instant parse(String cell, Supplier<String> series) {
        return parse(cell, null, series);
    }

    /** The same, where another cell or a heading may have stated the zone. */
    public Instant parse(String cell, @Nullable ZoneId stated, Supplier<String> series) {
        if (cell.isEmpty()) {
            throw new InputException("the time is missing");
        }
        if (known.size() > MAX_KNOWN || !Objects.equals(stated, knownIn)) {
            known.clear();
            knownIn = stated;
        }
        Instant time = known.get(cell);
        if (time != null) {
            return time;
        }
        Written written = written(cell);
        ZoneId zone = written.zone() != null ? written.zone() : stated != null ? stated : dialect.zone();
        if (zone == null) {
            assumedUtc = true;
            zone = ZoneOffset.UTC;
        }
        time = localTimes.resolve(written.time(), zone, series);
        if (!LocalTimes.isRepeated(written.time(), zone)) {
            known.put(cell, time);
        }
        return time;
    }

    /** The zone that is written as an offset, a region or an abbreviation that has one meaning. */
    public static ZoneId zoneNamed(String name) {
        try {
            return name.contains("/")
                    ? ZoneId.of(name)
                    : zone(name.replace(" ", "").toUpperCase(Locale.ROOT));
        } catch (DateTimeException e) {
            throw new InputException(
                    Cells.quoted(name) + " is not a zone such as +02:00 or Europe/Berlin; pass"
                            + " --ignore-column for its column, and give the zone with --zone",
                    e);
        }
    }

    private Written written(String cell) {
        try {
            if (cell.length() > MAX_CHARS) {
                throw new DateTimeException("it is too long");
            }
            if (pattern != null) {
                TemporalAccessor parsed = pattern.parse(cell);
                return new Written(LocalDateTime.from(parsed), parsed.query(TemporalQueries.zone()));
            }
            return NUMBER.matcher(cell).matches()
                    ? numeric(cell)
                    : spelt(BLANKS.matcher(cell).replaceAll(" ").toUpperCase(Locale.ROOT));
        } catch (DateTimeException | ArithmeticException e) {
            throw new InputException(Cells.quoted(cell) + " is not a time: " + e.getMessage());
        }
    }

    /** Told apart by size: spreadsheet days from 1970 to 2100, and epochs in s, ms, µs or ns from 1973 on. */
    private Written numeric(String cell) {
        BigDecimal number = new BigDecimal(cell.replace(',', '.'));
        if (dialect.timeFormat() != null) {
            return epoch(number, EPOCH_DECIMALS.getOrDefault(dialect.timeFormat(), 0));
        }
        if (COMPACT.matcher(cell).matches()) {
            return spelt(cell.length() == 8 ? cell : cell.substring(0, 8) + "T" + cell.substring(8));
        }
        int digits = number.precision() - number.scale();
        if (digits >= 9) {
            return epoch(number, (digits - 9) / 3 * 3);
        }
        double days = number.doubleValue();
        if (days < 25_569 || days > 73_051) {
            throw new DateTimeException("if it counts from 1970, use --time-format epoch-s or epoch-ms");
        }
        return new Written(Dates.SPREADSHEET_DAY_ZERO.atStartOfDay().plusSeconds(Math.round(days * 86_400)), null);
    }

    private static Written epoch(BigDecimal count, int decimals) {
        long millis = count.scaleByPowerOfTen(3 - decimals)
                .setScale(0, RoundingMode.FLOOR)
                .longValueExact();
        return new Written(LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC), ZoneOffset.UTC);
    }

    private Written spelt(String text) {
        Matcher parts = DATE_AND_TIME.matcher(text);
        if (!parts.matches()) {
            return new Written(dates.parse(text).atStartOfDay(), null);
        }
        int hour = hour(Integer.parseInt(parts.group("hour")), parts.group("half"));
        String second = parts.group("second");
        String fraction = parts.group("fraction");
        LocalTime clock = LocalTime.of(
                hour == 24 ? 0 : hour,
                Integer.parseInt(parts.group("minute")),
                second == null ? 0 : Integer.parseInt(second),
                fraction == null ? 0 : 1_000_000 * Integer.parseInt((fraction + "00").substring(0, 3)));
        if (hour == 24 && !clock.equals(LocalTime.MIDNIGHT)) {
            throw new DateTimeException("a day ends at 24:00");
        }
        LocalDate date = dates.parse(parts.group("date")).plusDays(hour / 24);
        return new Written(date.atTime(clock), parts.group("zone") == null ? null : zone(parts.group("zone")));
    }

    private static int hour(int written, @Nullable String half) {
        if (half == null) {
            return written;
        }
        if (written > 12) {
            throw new DateTimeException("an hour with AM or PM is at most 12");
        }
        return written % 12 + (half.equals("P") ? 12 : 0);
    }

    private static ZoneId zone(String name) {
        Integer hours = ZONE_NAMES.get(name);
        if (hours != null) {
            return ZoneOffset.ofHours(hours);
        }
        if (name.matches("-00:(?!00)\\d\\d|-\\d\\d:[14]5")) {
            throw new DateTimeException("no zone has this offset; put an interval's start and end in two columns");
        }
        if (name.matches("Z|(?:UTC?|GMT)?(?:[-+].*)?")) {
            return ZoneId.of(name);
        }
        throw new DateTimeException("the zone " + name + " is unknown or ambiguous; write an offset such as +02:00");
    }

    private static DateTimeFormatter formatter(String pattern) {
        try {
            return new DateTimeFormatterBuilder()
                    .parseCaseInsensitive()
                    .appendPattern(pattern)
                    .toFormatter(Locale.ENGLISH);
        } catch (IllegalArgumentException e) {
            throw new InputException("--time-format " + Cells.quoted(pattern) + " is not a pattern: " + e.getMessage());
        }
    }
}

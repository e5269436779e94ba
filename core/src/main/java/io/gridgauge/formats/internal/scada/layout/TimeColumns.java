package io.gridgauge.formats.internal.scada.layout;

import static io.gridgauge.formats.internal.table.Table.cell;

import io.gridgauge.formats.internal.scada.Headings;
import io.gridgauge.formats.internal.scada.Role;
import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.formats.internal.table.Times;
import io.gridgauge.grid.InputException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table says when: in a time, an interval's start or its end, each perhaps beside a date; or in a date, with
 * the times of day as headings. This gives the text, which {@link Times} reads.
 */
public final class TimeColumns {
    private static final Set<Role> TIMES = Set.of(Role.TIME, Role.DATE, Role.START, Role.END);
    private static final Pattern CLOCK_HEADING = Pattern.compile("\\d\\d?:\\d\\d(?::00)?");
    private static final Pattern MIDNIGHT = Pattern.compile("(?i)(?:0?0:00(?::00)?|12:00(?::00)? ?AM)");
    private static final Pattern AT_MIDNIGHT = Pattern.compile("[ T]0?0:00(?::00(?:\\.0+)?)?$");
    private static final Pattern RANGE = Pattern.compile("(\\d\\d?:\\d\\d) ?[-–] ?(\\d\\d?:\\d\\d)");
    private static final Pattern ABBREVIATED_ZONE = Pattern.compile("(?!GMT$)(?:[A-Z]{2,3}T|MES?Z)(?:/[A-Z]{3,4})?");
    private static final int MINUTES_A_DAY = 24 * 60;
    private static final int LEAST_CLOCK_HEADINGS = 4;

    private final List<String> header;
    private final Dialect dialect;
    private final int date;
    private final int start;
    private final int end;
    private final int zoneColumn;
    private final boolean startIsStated;
    private final List<Integer> clocks;
    private final boolean clocksAreEnds;
    private final @Nullable ZoneId headingZone;

    TimeColumns(List<String> header, HeaderRoles roles, SourceProfile profile) {
        this.header = header;
        // Beside a time, a bare "from" or "to" may as well be a bus.
        for (Role role : List.of(Role.START, Role.END)) {
            if (roles.has(Role.TIME)
                    && profile.named(role).isEmpty()
                    && roles.has(role)
                    && Cells.keyword(header.get(roles.column(role))).length() <= "start".length()) {
                roles.release(role);
            }
        }
        dialect = profile.dialect();
        startIsStated = roles.has(Role.START);
        if (startIsStated) {
            roles.release(Role.TIME);
        } else if (TIMES.stream().noneMatch(roles::has)) {
            roles.give(Role.TIME, 0);
        }
        boolean dateAlone = Stream.of(Role.TIME, Role.START, Role.END).noneMatch(roles::has);
        if (dateAlone && Cells.keyword(header.get(roles.column(Role.DATE))).equals("enddate")) {
            int column = roles.column(Role.DATE);
            roles.release(Role.DATE);
            roles.give(Role.END, column);
        }
        date = roles.column(Role.DATE);
        start = roles.column(startIsStated ? Role.START : Role.TIME);
        end = roles.column(Role.END);
        zoneColumn = roles.column(Role.ZONE);
        clocks = start < 0 && end < 0 && !roles.has(Role.VALUE) ? inOrder(clockColumns(header)) : List.of();
        clocksAreEnds = !clocks.isEmpty()
                && minuteOfDay(clocks.get(clocks.size() - 1)) == MINUTES_A_DAY
                && minuteOfDay(clocks.get(0)) > 0;
        headingZone = zoneIn(header.get(start >= 0 ? start : end >= 0 ? end : date), profile);
    }

    static boolean namesTime(String heading, SourceProfile profile) {
        return profile.roleOf(heading)
                .or(() -> profile.roleOf(Headings.stem(heading)))
                .filter(TIMES::contains)
                .isPresent();
    }

    /** The columns that are headed by a time of day, if there are enough for that to be the table's shape. */
    static List<Integer> clockColumns(List<String> header) {
        List<Integer> columns = IntStream.range(0, header.size())
                .filter(column -> CLOCK_HEADING.matcher(header.get(column)).matches())
                .boxed()
                .toList();
        return columns.size() < LEAST_CLOCK_HEADINGS ? List.of() : columns;
    }

    List<Integer> clockColumns() {
        return clocks;
    }

    public boolean isInHeadings() {
        return !clocks.isEmpty();
    }

    /** Whether the heading calls the time a start, and does not leave that open. */
    public boolean startIsStated() {
        return startIsStated;
    }

    /** Whether rows have a day, and nothing gives them a time of day. */
    boolean isDayOnly(List<String> row) {
        String text = any(row);
        return !isInHeadings()
                && ((text.length() <= 11 && !text.matches("\\d{9,}|\\d{5}[.,]\\d+"))
                        || AT_MIDNIGHT.matcher(text).find());
    }

    /** All that the row says of its time, unread. */
    public String any(List<String> row) {
        String clock = cell(row, start >= 0 ? start : end);
        return date < 0 ? clock : clock.isEmpty() ? cell(row, date) : cell(row, date) + " " + clock;
    }

    /** The time or the interval's start, of the value in this column; null if the table gives only the end. */
    public @Nullable String start(List<String> row, int valueColumn) {
        if (isInHeadings()) {
            int at = clocks.indexOf(valueColumn);
            return dated(
                    row, !clocksAreEnds ? header.get(valueColumn) : at == 0 ? "00:00" : header.get(clocks.get(at - 1)));
        }
        if (start < 0) {
            return end < 0 ? cell(row, date) : null;
        }
        Matcher range = range(row);
        if (range != null) {
            return dated(row, range.group(1));
        }
        boolean copyOfEnd = !startIsStated && end >= 0 && cell(row, start).equals(cell(row, end));
        return copyOfEnd ? null : dated(row, cell(row, start));
    }

    /**
     * The interval's end; null if the table does not give it.
     *
     * @param dayIsOver whether a bare 00:00 closes the row's date, where no start shows it
     */
    public @Nullable String end(List<String> row, int valueColumn, boolean dayIsOver) {
        Matcher range = range(row);
        if (range != null) {
            return dated(row, MIDNIGHT.matcher(range.group(2)).matches() ? "24:00" : range.group(2));
        }
        if (end < 0 && !clocksAreEnds) {
            return null;
        }
        String clock = clocksAreEnds ? header.get(valueColumn) : cell(row, end);
        boolean closes = (clocksAreEnds || startIsStated || dayIsOver)
                && MIDNIGHT.matcher(clock).matches();
        return dated(row, closes ? "24:00" : clock);
    }

    /** The row's date if its only time is a bare end later than 00:00, which a 00:00 of that date would follow. */
    public String dayInProgress(List<String> row) {
        return start < 0
                        && date >= 0
                        && end >= 0
                        && !MIDNIGHT.matcher(cell(row, end)).matches()
                ? day(row)
                : "";
    }

    public String day(List<String> row) {
        return cell(row, date);
    }

    /** Whether a bare 00:00 could be either end of its date. */
    public boolean hasBareEnds() {
        return start < 0 && date >= 0 && end >= 0;
    }

    /** The zone that the row or the heading states. */
    public @Nullable ZoneId zone(List<String> row) {
        String name = cell(row, zoneColumn);
        requireFlagFor(name, dialect);
        return name.isEmpty() || ABBREVIATED_ZONE.matcher(name).matches() ? headingZone : Times.zoneNamed(name);
    }

    /** A time of day such as 00:15-00:30, beside a date; not one with an offset, such as 00:15-05:00. */
    private @Nullable Matcher range(List<String> row) {
        String clock = date < 0 || dialect.timeFormat() != null ? "" : cell(row, start);
        Matcher range = clock.length() < "0:00-1:00".length() ? null : RANGE.matcher(clock);
        if (range == null || !range.matches()) {
            return null;
        }
        int length = Math.floorMod(minutes(range.group(2)) - minutes(range.group(1)), MINUTES_A_DAY);
        if (length == 0 || length > 60) {
            throw new InputException(Cells.quoted(clock) + " is no interval of up to an hour; if it is a time with an"
                    + " offset, give the pattern of date and time with --time-format");
        }
        return range;
    }

    private static int minutes(String clock) {
        String[] parts = clock.split(":", -1);
        return 60 * Integer.parseInt(parts[0]) + Integer.parseInt(parts[1]);
    }

    private List<Integer> inOrder(List<Integer> columns) {
        if (columns.stream().map(this::minuteOfDay).distinct().count() < columns.size()) {
            throw new InputException("a time of day heads two columns; export the day of a clock change in UTC");
        }
        return columns.stream()
                .sorted(Comparator.comparingInt(this::minuteOfDay))
                .toList();
    }

    /** A 00:00 that follows 23:45 closes the day. */
    private int minuteOfDay(int column) {
        int minute = minutes(header.get(column));
        return minute == 0
                        && CLOCK_HEADING.matcher(cell(header, column - 1)).matches()
                        && !CLOCK_HEADING.matcher(cell(header, column + 1)).matches()
                ? MINUTES_A_DAY
                : minute;
    }

    private String dated(List<String> row, String clock) {
        String day = cell(row, date);
        int colon = clock.indexOf(':');
        if (colon < 0 || colon > 2 || day.isEmpty()) {
            return clock.isEmpty()
                            && day.indexOf(':') >= 0
                            && !AT_MIDNIGHT.matcher(day).find()
                    ? day
                    : clock;
        }
        return (day.indexOf(':') < 0 ? day : AT_MIDNIGHT.matcher(day).replaceFirst("")) + " " + clock;
    }

    private static @Nullable ZoneId zoneIn(String heading, SourceProfile profile) {
        String note = Headings.note(heading);
        if (Cells.keyword(heading).endsWith("utc") && !note.contains("/")) {
            return ZoneOffset.UTC;
        }
        if (note.matches("(?i)(?:UTC|GMT) ?(?:[-+][\\d:]+)?")
                || (note.contains("/") && ZoneId.getAvailableZoneIds().contains(note))) {
            return Times.zoneNamed(note);
        }
        requireFlagFor(note, profile.dialect());
        return null;
    }

    /** "CET" above or beside a column of times often means the local time, summer time included. */
    private static void requireFlagFor(String zone, Dialect dialect) {
        if (!zone.isEmpty() && ABBREVIATED_ZONE.matcher(zone).matches() && dialect.zone() == null) {
            throw new InputException("the zone " + Cells.quoted(zone) + " may or may not follow summer time; say which,"
                    + " as with --zone Europe/Berlin or --zone +01:00");
        }
    }
}

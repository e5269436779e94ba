package io.gridgauge.formats.internal.scada;

import static io.gridgauge.formats.internal.table.Table.cell;

import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.formats.internal.table.Columns;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Where a table keeps its readings. A long table has one in each row, in its {@code value} column. A wide one has a
 * column for each tag or, beside a {@code bus} column, for each quantity.
 */
final class Layout {
    static final String WANTED =
            "the columns time and value, with bus and quantity or with tag;" + " or time and a column for each tag";

    private static final Pattern DATE_OR_TIME = Pattern.compile("\\d[-/.]\\w+[-/.]\\d|\\d:\\d\\d");
    private static final Pattern QUALITY_SUFFIX = Pattern.compile("(?i)[ ._:/]quality$");

    /** The columns of one reading in a row; -1 for those that are absent. */
    record Slot(Function<List<String>, Point> point, int value, int sigma, int quality) {}

    private final int date;
    private final int time;
    private final int feeder;
    private final int bus;
    private final int branch;
    private final int quantity;
    private final int tag;
    private final int phase;
    private final boolean wide;
    private final List<Slot> slots = new ArrayList<>();
    private final List<String> ignored = new ArrayList<>();

    Layout(List<String> header, PointMap points) {
        Columns columns = new Columns(header);
        date = columns.take(Headings.DATE);
        int named = columns.take(Headings.TIME);
        time = named < 0 && date < 0 ? 0 : named;
        feeder = columns.take(Headings.FEEDER);
        bus = columns.take(Headings.BUS);
        branch = columns.take(Headings.BRANCH);
        quantity = columns.take(Headings.QUANTITY);
        tag = columns.take(Headings.TAG);
        phase = columns.take(Role.PHASE.usualHeadings());
        int value = columns.take(Headings.VALUE);
        int quality = columns.take(Headings.QUALITY);
        wide = value < 0;
        if (!wide) {
            require(tag >= 0 || quantity >= 0, "the header has neither a quantity nor a tag column");
            require(tag >= 0 || bus >= 0 || branch >= 0, "the header has no bus column");
            slots.add(new Slot(this::point, value, columns.take(Headings.SIGMA), quality));
            columns.rest().forEach(column -> ignored.add(columns.heading(column)));
        } else if (bus >= 0 || branch >= 0) {
            addQuantityColumns(columns, quality);
        } else if (tag < 0 && quantity < 0) {
            addTagColumns(columns, quality, points);
        }
        require(
                !slots.isEmpty(),
                "the header has no value column" + (points.isEmpty() ? "" : ", nor a tag of the point map"));
    }

    /** A title such as "Date, 2025-06-02" is no header. A wide table whose tags are known needs no name for its time. */
    static boolean isHeader(List<String> cells, PointMap points) {
        Columns columns = new Columns(cells);
        boolean timed = columns.has(Headings.TIME) || columns.has(Headings.DATE);
        if (cells.size() < 2 || cells.stream().limit(2).anyMatch(cell -> isMoment(cell, points))) {
            return false;
        }
        long tags = cells.stream().filter(cell -> points.find(cell).isPresent()).count();
        return timed || (2 * tags >= cells.size() && points.find(cells.get(0)).isEmpty() && !columns.has(Headings.TAG));
    }

    List<Slot> slots() {
        return slots;
    }

    /** The headings of the columns that are not read. */
    List<String> ignored() {
        return ignored;
    }

    /** Whether an empty value is the lack of a reading, and not a reading that lacks its value. */
    boolean isWide() {
        return wide;
    }

    boolean hasFeeder() {
        return feeder >= 0;
    }

    String feeder(List<String> row) {
        return Cells.name(cell(row, feeder));
    }

    String phase(List<String> row) {
        return cell(row, phase);
    }

    String time(List<String> row) {
        String day = cell(row, date);
        String clock = cell(row, time);
        boolean clockAlone = clock.indexOf(':') >= 0 && clock.indexOf(':') <= 2;
        return clock.isEmpty() ? day : clockAlone && !day.isEmpty() ? day + " " + clock : clock;
    }

    /** Text that is equal for the rows of one series. */
    String series(List<String> row) {
        return String.join(
                "\n",
                cell(row, feeder),
                cell(row, tag),
                cell(row, bus),
                cell(row, branch),
                cell(row, quantity),
                phase(row));
    }

    /** The point of a row that has a {@code bus} and a {@code branch} cell, either of which may be empty. */
    static Point.Located located(String bus, String branch, Quantity quantity) {
        return Point.located(Cells.name(bus), Cells.name(branch), quantity);
    }

    private Point point(List<String> row) {
        boolean placed = !cell(row, bus).isEmpty() || !cell(row, branch).isEmpty();
        if (!cell(row, tag).isEmpty() && (!placed || cell(row, quantity).isEmpty())) {
            return new Point.Tag(Cells.name(cell(row, tag)));
        }
        require(placed && !cell(row, quantity).isEmpty(), "the row needs a bus and a quantity, or a tag");
        return located(cell(row, bus), cell(row, branch), Quantity.parse(Cells.name(cell(row, quantity))));
    }

    private void addQuantityColumns(Columns columns, int quality) {
        for (Quantity each : Quantity.values()) {
            int column = columns.take(List.of(Cells.keyword(each.label())));
            if (column >= 0) {
                slots.add(new Slot(row -> located(cell(row, bus), cell(row, branch), each), column, -1, quality));
            }
        }
        columns.rest().forEach(column -> ignored.add(columns.heading(column)));
    }

    private void addTagColumns(Columns columns, int rowQuality, PointMap points) {
        Map<String, Integer> qualityOfTag = new HashMap<>();
        List<Integer> tags = new ArrayList<>();
        for (int column : columns.rest()) {
            String stem = QUALITY_SUFFIX.matcher(columns.heading(column)).replaceFirst("");
            if (stem.length() < columns.heading(column).length()) {
                qualityOfTag.put(stem.toLowerCase(Locale.ROOT), column);
            } else if (column != time && isTag(stem, points)) {
                tags.add(column);
            } else if (column != time) {
                ignored.add(stem);
            }
        }
        for (int column : tags) {
            Point.Tag point = new Point.Tag(Cells.name(columns.heading(column)));
            int quality = qualityOfTag.getOrDefault(point.name().toLowerCase(Locale.ROOT), rowQuality);
            slots.add(new Slot(row -> point, column, -1, quality));
        }
    }

    private static boolean isTag(String heading, PointMap points) {
        return points.isEmpty()
                ? !Headings.isRemark(heading)
                : points.find(Cells.name(heading)).isPresent();
    }

    private static boolean isMoment(String cell, PointMap points) {
        return !cell.isEmpty()
                && Character.isDigit(cell.charAt(0))
                && DATE_OR_TIME
                        .matcher(cell.substring(0, Math.min(cell.length(), 40)))
                        .find()
                && points.find(cell).isEmpty();
    }

    private static void require(boolean condition, String complaint) {
        if (!condition) {
            throw new InputException(complaint);
        }
    }
}

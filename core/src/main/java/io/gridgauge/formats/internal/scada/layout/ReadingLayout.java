package io.gridgauge.formats.internal.scada.layout;

import static io.gridgauge.formats.internal.table.Table.cell;

import io.gridgauge.formats.internal.scada.Headings;
import io.gridgauge.formats.internal.scada.Role;
import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Where a table keeps its readings. A long table has one in each row, in its value column. A wide one has a column for
 * each tag; or, beside a bus, for each quantity; or, beside a meter, for each channel or each time of day.
 */
public final class ReadingLayout {
    public static final String WANTED =
            "the columns time and value, with bus and quantity or with tag; or time and a column"
                    + " for each tag (--column time=NAME names the time's)";

    private static final Pattern DATE_OR_TIME = Pattern.compile("\\d{1,4}[-/. ]+\\w{1,9}[-/. ]+\\d.*|\\d\\d?:\\d\\d.*");
    private static final Pattern FULL_DATE = Pattern.compile("(?:\\d{4}-\\d\\d-\\d\\d|\\d\\d?[./]\\d\\d?[./]\\d{4}).*");

    /**
     * One reading in a row.
     *
     * @param values its value is in the first of these columns that is filled
     * @param unit what its heading states, if anything
     * @param details the columns of its quality, unit and sigma
     */
    public record Slot(
            Function<List<String>, Point> point, List<Integer> values, String unit, Map<Role, List<Integer>> details) {

        public List<Integer> columns(Role role) {
            return details.getOrDefault(role, List.of());
        }

        public String value(List<String> row) {
            return firstFilled(row, values);
        }

        public String detail(Role role, List<String> row) {
            return firstFilled(row, columns(role));
        }

        private static String firstFilled(List<String> row, List<Integer> columns) {
            String text = "";
            for (int i = 0; i < columns.size() && (text.isEmpty() || text.equalsIgnoreCase("null")); i++) {
                text = cell(row, columns.get(i));
            }
            return text;
        }
    }

    private final List<String> header;
    private final PointMap points;
    private final HeaderRoles roles;
    private final TimeColumns time;
    private final boolean wide;
    private final List<Integer> identity;
    private final List<Slot> slots = new ArrayList<>();

    /** How the columns that are read were understood, in words. */
    private final Map<Integer, String> uses = new TreeMap<>();

    public ReadingLayout(List<String> header, SourceProfile profile, PointMap points) {
        this.header = header;
        this.points = points;
        roles = new HeaderRoles(header, profile, points);
        time = new TimeColumns(header, roles, profile);
        identity = Stream.of(
                        Role.FEEDER,
                        Role.TAG,
                        Role.METER,
                        Role.CHANNEL,
                        Role.BUS,
                        Role.BRANCH,
                        Role.QUANTITY,
                        Role.PHASE)
                .flatMap(role -> roles.all(role).stream())
                .toList();
        boolean named = roles.has(Role.TAG) || roles.has(Role.METER);
        if (roles.namesPoints() && profile.named(Role.VALUE).isEmpty() && !time.isInHeadings()) {
            settleValueColumn(named);
        }
        require(
                named || !roles.has(Role.CHANNEL),
                "a channel needs a tag or meter column; name it with --column meter=NAME");
        wide = !roles.has(Role.VALUE);
        if (!wide) {
            require(
                    named || roles.has(Role.QUANTITY),
                    "the header has neither a quantity nor a tag column;" + " name one with --column tag=NAME");
            require(named || isPlaced(), "the header has no bus column; name it with --column bus=NAME");
            addSlot(this::point, roles.all(Role.VALUE), "value");
        } else if (time.isInHeadings()) {
            require(
                    roles.namesPoints(),
                    "the header has times of day, but no tag column; name it with --column tag=NAME");
            time.clockColumns().forEach(column -> addSlot(this::point, List.of(column), "value at that time of day"));
        } else if (isPlaced()) {
            addQuantityColumns();
        } else if (!roles.has(Role.QUANTITY)) {
            addTagColumns(named);
        }
        require(
                !slots.isEmpty(),
                "the header has no value column" + (points.size() == 0 ? "" : ", nor a tag of the point map")
                        + "; name it with --column value=NAME");
        shareDetails();
        for (Role role : Role.values()) {
            roles.all(role).forEach(column -> uses.putIfAbsent(column, role.label()));
        }
    }

    /** A title such as "Date, 2025-06-02" is no header. A wide table whose tags are known needs no name for its time. */
    public static boolean isHeader(List<String> cells, SourceProfile profile, PointMap points) {
        if (cells.size() < 2) {
            return false;
        }
        boolean clocks = TimeColumns.clockColumns(cells).size() > 0;
        boolean timed = false;
        int tags = 0;
        for (int column = 0; column < cells.size(); column++) {
            String cell = cells.get(column);
            if (points.find(cell).isPresent()
                    || points.find(Headings.stem(cell)).isPresent()) {
                tags++;
            } else if ((column < 2 && !clocks ? DATE_OR_TIME : FULL_DATE)
                    .matcher(cell)
                    .matches()) {
                return false;
            }
            timed = timed || TimeColumns.namesTime(cell, profile);
        }
        return timed
                || (2 * tags >= cells.size()
                        && points.find(cells.get(0)).isEmpty()
                        && Headings.TAG.stream()
                                .noneMatch(cells.stream().map(Cells::keyword).toList()::contains));
    }

    public List<String> header() {
        return header;
    }

    public List<Slot> slots() {
        return slots;
    }

    public TimeColumns time() {
        return time;
    }

    /** Whether an empty value is the lack of a reading, and not a reading that lacks its value. */
    public boolean isWide() {
        return wide;
    }

    /** Whether a column that is not read may simply be a tag that the point map leaves out. */
    public boolean hasColumnForEachTag() {
        return wide && !isPlaced() && !time.isInHeadings();
    }

    public boolean has(Role role) {
        return roles.has(role);
    }

    public String text(Role role, List<String> row) {
        return cell(row, roles.column(role));
    }

    /** The columns that are neither read nor set aside by the user. */
    public List<Integer> unread() {
        return roles.rest().stream().filter(column -> !uses.containsKey(column)).toList();
    }

    /** How a column was understood, in words. */
    public String use(int column) {
        return uses.getOrDefault(column, "not read");
    }

    /** Text that is equal for the rows of one series. */
    public String series(List<String> row) {
        return identity.size() == 1
                ? cell(row, identity.get(0))
                : identity.stream().map(column -> cell(row, column)).collect(Collectors.joining("\n"));
    }

    private boolean isPlaced() {
        return roles.has(Role.BUS) || roles.has(Role.BRANCH);
    }

    /** One column headed by a unit is the value. Several that could be are a meter's channels. */
    private void settleValueColumn(boolean named) {
        List<String> found = roles.all(Role.VALUE).stream()
                .map(header::get)
                .map(Cells::keyword)
                .toList();
        if (found.equals(List.of("value"))
                || (!found.isEmpty() && List.of("floatvalue", "intvalue").containsAll(found))) {
            return;
        }
        if (isPlaced() && !roles.has(Role.QUANTITY)) {
            roles.release(Role.VALUE);
            return;
        }
        List<Integer> withUnit = roles.rest().stream()
                .filter(column -> !Headings.unit(header.get(column)).isEmpty())
                .toList();
        if (found.size() + withUnit.size() > 1) {
            require(named, "several columns could be the value; pick one with --column value=NAME");
            roles.release(Role.VALUE);
        } else if (found.isEmpty()) {
            withUnit.forEach(column -> roles.give(Role.VALUE, column));
        }
    }

    private Point point(List<String> row) {
        String bus = text(Role.BUS, row);
        String branch = text(Role.BRANCH, row);
        String quantity = text(Role.QUANTITY, row);
        if ((bus.isEmpty() && branch.isEmpty()) || quantity.isEmpty()) {
            return new Point.Tag(tag(row));
        }
        return Point.located(Cells.name(bus), Cells.name(branch), Quantity.parse(Cells.name(quantity)));
    }

    /** A meter's channels follow its id, each after a dot. */
    private String tag(List<String> row) {
        String tag = text(roles.has(Role.TAG) ? Role.TAG : Role.METER, row);
        require(!tag.isEmpty(), "the row needs a bus and a quantity, or a tag");
        for (int column : roles.all(Role.CHANNEL)) {
            tag = cell(row, column).isEmpty() ? tag : tag + "." + cell(row, column);
        }
        return Cells.name(tag);
    }

    private void addQuantityColumns() {
        for (int column : roles.rest()) {
            for (Quantity each : Quantity.values()) {
                String heading = header.get(column);
                String label = Cells.keyword(each.label());
                if (label.equals(Cells.keyword(heading)) || label.equals(Cells.keyword(Headings.stem(heading)))) {
                    addSlot(
                            row -> Point.located(
                                    Cells.name(text(Role.BUS, row)), Cells.name(text(Role.BRANCH, row)), each),
                            List.of(column),
                            "values of " + each.label());
                }
            }
        }
    }

    private void addTagColumns(boolean ofMeter) {
        TagColumns tags = new TagColumns(header, roles.rest(), points, ofMeter);
        for (TagColumns.TagColumn each : tags.all()) {
            Point tag = new Point.Tag(each.name());
            addSlot(
                    ofMeter ? row -> new Point.Tag(Cells.name(tag(row) + "." + each.name())) : row -> tag,
                    List.of(each.column()),
                    ofMeter ? "values of each meter's channel" : "values of " + tag);
            slots.get(slots.size() - 1).details().putAll(each.details());
        }
        uses.putAll(tags.detailUses());
    }

    /**
     * A column of qualities or units holds for the whole row. But where its heading is repeated through a wide table,
     * each is of the column of values before it.
     */
    private void shareDetails() {
        for (Role role : TagColumns.DETAILS) {
            List<Integer> columns = roles.all(role);
            boolean repeated =
                    wide && columns.stream().map(header::get).distinct().count() < columns.size();
            require(
                    role != Role.UNIT || repeated || columns.size() < 2,
                    "two columns could be the unit; pick one with --column unit=NAME");
            require(
                    !repeated || columns.get(0) > roles.rest().get(0),
                    "it is not clear which values the first " + role.label() + " column is of; head each like TAG."
                            + role.label());
            require(
                    role != Role.SIGMA || columns.isEmpty() || slots.size() == 1 || time.isInHeadings(),
                    "one sigma cannot be of several columns; head each like TAG.sigma, or pass --ignore-column sigma");
            Set<Integer> free = Set.copyOf(roles.rest());
            for (Slot slot : slots) {
                List<Integer> own = new ArrayList<>(slot.columns(role));
                if (repeated) {
                    for (int next = slot.values().get(0) + 1; next < header.size() && !free.contains(next); next++) {
                        if (columns.contains(next)) {
                            own.add(next);
                        }
                    }
                } else if (own.isEmpty()) {
                    own.addAll(columns);
                }
                slot.details().put(role, own);
            }
        }
    }

    private void addSlot(Function<List<String>, Point> point, List<Integer> values, String use) {
        String heading = header.get(values.get(0));
        // A tag such as T1_KW or P(A) may be called anything; only brackets after a blank state its unit.
        boolean stated = !hasColumnForEachTag() || roles.namesPoints() || heading.matches(".*(?: \\(|\\[| in ).*");
        String unit = stated ? Headings.unit(heading) : "";
        slots.add(new Slot(point, values, unit, new HashMap<>()));
        values.forEach(column -> uses.put(column, use + (unit.isEmpty() ? "" : ", in " + unit)));
    }

    private static void require(boolean condition, String complaint) {
        if (!condition) {
            throw new InputException(complaint);
        }
    }
}

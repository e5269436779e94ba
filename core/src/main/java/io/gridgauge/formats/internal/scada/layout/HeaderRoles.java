package io.gridgauge.formats.internal.scada.layout;

import io.gridgauge.formats.internal.scada.Headings;
import io.gridgauge.formats.internal.scada.Role;
import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.PointMap;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Gives a header's columns their roles: first as the user has named them, then by their usual headings. */
final class HeaderRoles {
    private static final Set<Role> SEVERAL = Set.of(Role.CHANNEL, Role.VALUE, Role.UNIT, Role.QUALITY, Role.INVALID);

    /** Too common to be a tag's heading, unless nothing else names the point. */
    private static final List<String> LAST_RESORT_TAG = List.of("name", "attribute", "sensor", "sensorid", "id");

    private final List<String> header;
    private final SourceProfile profile;
    private final Map<String, List<Integer>> byKeyword = new HashMap<>();
    private final Map<Role, List<Integer>> byRole = new EnumMap<>(Role.class);
    private final Map<Integer, Role> byColumn = new HashMap<>();

    HeaderRoles(List<String> header, SourceProfile profile, PointMap points) {
        this.header = header;
        this.profile = profile;
        for (int column = 0; column < header.size(); column++) {
            index(column, points);
        }
        for (SourceProfile.NamedColumn named : profile.columns()) {
            List<Integer> found = find(header, named.heading());
            if (found.isEmpty()) {
                throw new InputException("there is no column " + Cells.quoted(named.heading()) + ", which --column or"
                        + " the profile names as the " + named.role().label());
            }
            found.forEach(column -> give(named.role(), column));
        }
        boolean timeNamed = has(Role.TIME) || has(Role.START) || has(Role.END);
        for (Role role : Role.values()) {
            boolean overruled = timeNamed && (role == Role.TIME || role == Role.START || role == Role.END);
            if (!has(role) && !overruled && suits(role)) {
                takeUsual(role, role.usualHeadings());
            }
        }
        if (!namesPoints() && byKeyword.containsKey("value")) {
            takeUsual(Role.TAG, LAST_RESORT_TAG);
        }
        if (!has(Role.VALUE)) {
            takeUsual(Role.VALUE, namesPoints() ? Role.VALUE.usualHeadings() : List.of("value", "val"));
        }
    }

    /** The columns that have this heading, with or without a note such as a unit. */
    static List<Integer> find(List<String> header, String heading) {
        String keyword = Cells.keyword(heading);
        List<Integer> whole = IntStream.range(0, header.size())
                .filter(column -> Cells.keyword(header.get(column)).equals(keyword))
                .boxed()
                .toList();
        return !whole.isEmpty()
                ? whole
                : IntStream.range(0, header.size())
                        .filter(column ->
                                Cells.keyword(Headings.stem(header.get(column))).equals(keyword))
                        .boxed()
                        .toList();
    }

    boolean has(Role role) {
        return byRole.containsKey(role);
    }

    /** The role's column, or -1. */
    int column(Role role) {
        return has(role) ? all(role).get(0) : -1;
    }

    /** The role's columns, from left to right. */
    List<Integer> all(Role role) {
        return byRole.getOrDefault(role, List.of());
    }

    /** Whether cells say what a row is of, so that the headings need not. */
    boolean namesPoints() {
        return has(Role.TAG) || has(Role.METER) || has(Role.QUANTITY) || has(Role.BUS) || has(Role.BRANCH);
    }

    /** The columns with a heading that have no role, and that the user has not set aside. */
    List<Integer> rest() {
        return IntStream.range(0, header.size())
                .filter(column ->
                        !byColumn.containsKey(column) && !header.get(column).isEmpty())
                .filter(column -> !profile.ignores(header.get(column)))
                .boxed()
                .toList();
    }

    void give(Role role, int column) {
        List<Integer> columns = byRole.computeIfAbsent(role, unused -> new ArrayList<>());
        if (!columns.isEmpty() && !SEVERAL.contains(role)) {
            throw new InputException("there are two columns named " + Cells.quoted(header.get(column)) + " or taken as"
                    + " the " + role.label() + "; rename one, or pick it with --column " + role.label() + "=NAME");
        }
        columns.add(column);
        columns.sort(null);
        byColumn.put(column, role);
    }

    /** Takes a role from its columns again. */
    void release(Role role) {
        all(role).forEach(byColumn::remove);
        byRole.remove(role);
    }

    private boolean suits(Role role) {
        return switch (role) {
            case METER -> !has(Role.TAG) && !has(Role.BUS) && !has(Role.BRANCH);
            case CHANNEL -> has(Role.METER);
            case VALUE -> false;
            default -> true;
        };
    }

    /** A heading that the point map has as a tag is that tag, unless it is a role's own name. */
    private void index(int column, PointMap points) {
        String heading = header.get(column);
        String keyword = Cells.keyword(heading);
        boolean tag = points.find(heading).isPresent()
                || points.find(Headings.stem(heading)).isPresent();
        if (profile.ignores(heading)
                || (tag && !Set.of("time", "date", "tag", "value").contains(keyword))) {
            return;
        }
        String stem = heading.indexOf('\uFFFD') >= 0 ? restored(heading) : Cells.keyword(Headings.stem(heading));
        for (String key : keyword.equals(stem) ? List.of(stem) : List.of(keyword, stem)) {
            byKeyword.computeIfAbsent(key, unused -> new ArrayList<>()).add(column);
        }
    }

    /** The usual heading that this one would be, had its accented letters been decoded. */
    private static String restored(String heading) {
        String[] pieces = Headings.stem(heading).split("\uFFFD", -1);
        Pattern spelling = Pattern.compile(
                String.join(".", List.of(pieces).stream().map(Cells::keyword).toList()));
        return List.of(Role.values()).stream()
                .flatMap(role -> role.usualHeadings().stream())
                .filter(usual -> usual.length() > 2 * pieces.length - 1
                        && spelling.matcher(usual).matches())
                .findFirst()
                .orElse(Cells.keyword(heading));
    }

    private void takeUsual(Role role, List<String> keywords) {
        for (String keyword : keywords) {
            List<Integer> free = byKeyword.getOrDefault(keyword, List.of()).stream()
                    .filter(column -> !byColumn.containsKey(column)
                            || (role == Role.UNIT && byColumn.get(column) == Role.CHANNEL))
                    .toList();
            // Of "Time (UTC)" and "Time (local)", the first needs no setting.
            List<Integer> utc = free.stream()
                    .filter(column -> Headings.note(header.get(column)).equalsIgnoreCase("utc"))
                    .toList();
            (utc.isEmpty() ? free : utc).forEach(column -> give(role, column));
            boolean settled = !SEVERAL.contains(role) || (role == Role.VALUE && keyword.equals("value"));
            if (has(role) && settled) {
                return;
            }
        }
    }
}

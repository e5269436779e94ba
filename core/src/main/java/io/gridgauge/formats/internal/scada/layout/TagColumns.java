package io.gridgauge.formats.internal.scada.layout;

import io.gridgauge.formats.internal.scada.Headings;
import io.gridgauge.formats.internal.scada.Role;
import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.readings.PointMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the columns of a wide table that are headed by a tag or, beside a meter, by a channel. A column such as {@code
 * TAG.quality} is a detail of that tag's, unless the point map has it as a tag of its own.
 */
final class TagColumns {
    /** What a column can say of a value. */
    static final List<Role> DETAILS = List.of(Role.QUALITY, Role.INVALID, Role.UNIT, Role.SIGMA);

    private static final Pattern SUFFIXED = Pattern.compile("(.{1,1000}?)[ ._:/-]{1,3}\\(?(\\p{L}{1,20})\\)?");
    private static final int MAX_DOTS = 8;

    record TagColumn(int column, String name, Map<Role, List<Integer>> details) {}

    private final List<String> header;
    private final PointMap points;
    private final Map<String, Integer> byName = new HashMap<>();
    private final Map<Integer, Map<Role, List<Integer>>> detailsByOwner = new HashMap<>();
    private final Map<Integer, String> detailUses = new HashMap<>();
    private final List<TagColumn> all = new ArrayList<>();

    /** Looks among the columns that have no role. */
    TagColumns(List<String> header, List<Integer> free, PointMap points, boolean ofMeter) {
        this.header = header;
        this.points = points;
        for (int column : free) {
            byName.put(lower(Headings.stem(header.get(column))).replaceFirst("[ ._:/]value$", ""), column);
            byName.put(lower(header.get(column)), column);
        }
        free.forEach(this::takeAsDetail);
        Set<String> channels = ofMeter ? channelsInMap() : Set.of();
        for (int column : free) {
            String heading = header.get(column);
            Optional<String> name = points.size() == 0
                    ? Optional.of(heading).filter(each -> !Headings.isRemark(each))
                    : Stream.of(heading, Headings.stem(heading))
                            .filter(each -> ofMeter
                                    ? channels.contains(lower(each))
                                    : points.find(Cells.name(each)).isPresent())
                            .findFirst();
            if (name.isPresent() && !detailUses.containsKey(column)) {
                all.add(new TagColumn(column, Cells.name(name.get()), detailsByOwner.getOrDefault(column, Map.of())));
            }
        }
    }

    List<TagColumn> all() {
        return all;
    }

    /** How the columns of details were understood, in words. */
    Map<Integer, String> detailUses() {
        return detailUses;
    }

    private void takeAsDetail(int column) {
        Matcher parts = SUFFIXED.matcher(header.get(column));
        if (!parts.matches() || points.find(header.get(column)).isPresent()) {
            return;
        }
        int owner = byName.getOrDefault(lower(parts.group(1)), column);
        for (Role role : DETAILS) {
            if (owner != column && role.usualHeadings().contains(Cells.keyword(parts.group(2)))) {
                detailsByOwner
                        .computeIfAbsent(owner, unused -> new HashMap<>())
                        .computeIfAbsent(role, unused -> new ArrayList<>())
                        .add(column);
                detailUses.put(column, role.label() + " of " + Cells.quoted(header.get(owner)));
            }
        }
    }

    /** All that follows any dot in a tag. */
    private Set<String> channelsInMap() {
        return points.entries().stream()
                .map(entry -> lower(entry.tag()))
                .flatMap(tag -> Stream.iterate(tag.indexOf('.'), dot -> dot >= 0, dot -> tag.indexOf('.', dot + 1))
                        .limit(MAX_DOTS)
                        .map(dot -> tag.substring(dot + 1)))
                .collect(Collectors.toSet());
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}

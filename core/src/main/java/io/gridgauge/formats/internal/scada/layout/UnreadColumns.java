package io.gridgauge.formats.internal.scada.layout;

import static io.gridgauge.formats.internal.table.Table.cell;

import io.gridgauge.formats.internal.scada.Headings;
import io.gridgauge.formats.internal.scada.Role;
import io.gridgauge.formats.internal.scada.StatedUnits;
import io.gridgauge.formats.internal.table.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Watches the columns that are not read for signs that they could change the answer. Addresses, serial numbers and
 * the like pass; a column that is found out has to be given a role, or be set aside by the user.
 */
public final class UnreadColumns {
    private static final int MAX_WATCHED = 64;

    // Headings, as keywords.
    private static final String FACTOR = "multipl\\w+|factor|faktor|facteur|fattore|scal(?:e|ing)|coefficient|ctratio"
            + "|constante?|konstante|sign|vorzeichen|exponent|poweroften";
    private static final String FLAG = "qualit\\w*|status|flags?|valid\\w*|estimat\\w+|suspect|error|state";
    private static final String KIND =
            String.join("|", Role.CHANNEL.usualHeadings()) + "|sigma|stddev|uncertainty|accuracy";
    private static final String WITHIN_DAY = "hours?|he|stunde|minutes?|period|interval(?:number|no|index)?|slot";
    private static final String LENGTH = "duration|dauer|duree|interval(?:length|minutes|seconds)|resolution";

    // Cells.
    private static final Pattern CLOCK =
            Pattern.compile("\\d\\d?:\\d\\d(?:[: -].*)?|\\S{6,11}[ T](?!0?0:00)\\d\\d?:\\d\\d.*");
    private static final Pattern GOOD = Pattern.compile("(?i)good|ok|valid|actual");
    private static final Pattern BAD =
            Pattern.compile("(?i)(?:bad|uncertain)(?:_\\w+)?|invalid|questionable|suspect|estimated|substituted");
    private static final Pattern OPC_BAD = Pattern.compile("[048]|1[26]|2[048]|6[48]|8[048]");
    private static final Pattern BOOLEAN = Pattern.compile("(?i)true|false|yes|no|y|n");
    private static final Pattern ONE = Pattern.compile("\\+|\\+?1(?:[.,]0*)?");

    /** A row of a series, by the hashes of its time and values, and of each watched cell. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared as a whole.
    private record Seen(int time, int values, int[] cells) {}

    private record Span(Seen first, Seen last) {}

    private final class Watched {
        private final int column;
        private final int index = watched.size();
        private final boolean factor;
        private final boolean flag;
        private final boolean kind;
        private final boolean withinDay;
        private final boolean length;
        private @Nullable String first;
        private String last = "";
        private boolean sawGood;
        private boolean sawBad;
        private boolean reported;

        Watched(int column) {
            this.column = column;
            String heading = layout.header().get(column);
            String keyword = Cells.keyword(Headings.stem(heading));
            // Among tags, only the bare word is suspect: FDR.PowerFactor is a tag that the map leaves out.
            String around = amongTags ? "" : "\\w*";
            factor = keyword.matches(
                    "(?:" + FACTOR + ")|" + around + "(?:multiplier|[sf]aktor|scalefactor|scalingfactor)");
            flag = keyword.matches(around + "(?:" + FLAG + ")" + around) && !keyword.equals("state");
            kind = keyword.matches(around + "(?:" + KIND + ")")
                    || (!amongTags && !Headings.unit(heading).isEmpty());
            withinDay = keyword.matches(WITHIN_DAY);
            length = keyword.matches(LENGTH);
        }
    }

    private final ReadingLayout layout;
    private final boolean amongTags;
    private final Consumer<String> conflicts;
    private final List<Watched> watched = new ArrayList<>();
    private final SeriesMemory<Span> spans = new SeriesMemory<>();

    public UnreadColumns(ReadingLayout layout, Consumer<String> conflicts) {
        this.layout = layout;
        this.conflicts = conflicts;
        amongTags = layout.hasColumnForEachTag();
        layout.unread().stream()
                .filter(column -> !Headings.isRemark(layout.header().get(column)))
                .limit(MAX_WATCHED)
                .forEachOrdered(column -> watched.add(new Watched(column)));
    }

    public void inspect(List<String> row) {
        if (watched.isEmpty()) {
            return;
        }
        int[] cells = new int[watched.size()];
        for (Watched each : watched) {
            String text = cell(row, each.column);
            cells[each.index] = text.hashCode();
            each.first = each.first == null ? text : each.first;
            if (!text.equals(each.last) && !each.reported) {
                inspect(each, text, row);
            }
            each.last = text;
        }
        int values = 0;
        for (ReadingLayout.Slot slot : layout.slots()) {
            values = 31 * values + slot.value(row).hashCode();
        }
        Seen now = new Seen(layout.time().any(row).hashCode(), values, cells);
        String series = layout.series(row);
        Span span = spans.get(series);
        if (span != null) {
            // Rows of one time are neighbours in a series or, if the file is in blocks, the first of each block.
            compare(span.last(), now, row);
            compare(span.first(), now, row);
        }
        spans.put(series, new Span(span == null ? now : span.first(), now));
    }

    private void inspect(Watched each, String text, List<String> row) {
        boolean varies = !text.equals(each.first);
        each.sawGood |= GOOD.matcher(text).matches();
        each.sawBad |= BAD.matcher(text).matches();
        boolean leavesOpcGood = "192".equals(each.first)
                && each.last.equals("192")
                && OPC_BAD.matcher(text).matches();
        if (each.factor && !text.isEmpty() && !ONE.matcher(text).matches()) {
            report(each, "may be a factor on the values, as it holds " + Cells.quoted(text), Role.SCALE);
        } else if ((each.sawBad && (each.sawGood || !amongTags)) || (each.flag && varies) || leavesOpcGood) {
            report(each, "may say which values are bad, as it holds " + Cells.quoted(text), Role.QUALITY);
        } else if (!amongTags
                && varies
                && BOOLEAN.matcher(text).matches()
                && BOOLEAN.matcher(each.last).matches()) {
            report(each, "may flag some values, as it holds " + Cells.quoted(text), Role.INVALID);
        } else if ((text.length() > 1 || text.equals("W") || text.equals("V"))
                && StatedUnits.isUnit(text)
                && !amongTags) {
            report(each, "may be the values' unit, as it holds " + Cells.quoted(text), Role.UNIT);
        } else if (each.length && varies) {
            report(each, "shows intervals of several lengths, which a point map gives for each tag", null);
        } else if ((each.withinDay || CLOCK.matcher(text).matches())
                && layout.time().isDayOnly(row)
                && varies
                && sameTime(row)) {
            report(
                    each,
                    "holds times of day, while the time column has dates only",
                    text.contains(":") ? Role.TIME : null);
        }
    }

    private boolean sameTime(List<String> row) {
        Span span = spans.get(layout.series(row));
        return span != null && span.last().time() == layout.time().any(row).hashCode();
    }

    private void compare(Seen before, Seen now, List<String> row) {
        boolean collide = before.time() == now.time() && before.values() != now.values();
        List<Watched> differing = new ArrayList<>();
        for (Watched each : watched) {
            if (before.cells()[each.index] != now.cells()[each.index] && (collide || each.kind)) {
                differing.add(each);
            }
        }
        if (differing.isEmpty() || differing.stream().anyMatch(each -> each.reported)) {
            return;
        }
        Watched likeliest =
                differing.stream().filter(each -> each.kind).findFirst().orElse(differing.get(0));
        if (!collide) {
            report(likeliest, "changes from row to row of one point, and may say what the value is", Role.CHANNEL);
        } else if (!amongTags || layout.time().isDayOnly(row) || !likeliest.last.matches("[-+]?[\\d.,]*")) {
            report(
                    likeliest,
                    "tells apart rows of one point and time, which would be averaged",
                    amongTags ? Role.METER : Role.CHANNEL);
        }
    }

    private void report(Watched each, String why, @Nullable Role likely) {
        each.reported = true;
        String heading = Cells.quoted(layout.header().get(each.column));
        Role role = likely == Role.CHANNEL && !layout.has(Role.TAG) && !layout.has(Role.METER) ? Role.PHASE : likely;
        conflicts.accept("the column " + heading + " is not read, but " + why + "; "
                + (role == null ? "" : "say what it is, as with --column " + role.label() + "=" + heading + ", or ")
                + "pass --ignore-column " + heading + " if it does not matter");
    }
}

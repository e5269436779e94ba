package io.gridgauge.formats.internal.scada;

import io.gridgauge.formats.internal.table.Ambiguity;
import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.formats.internal.table.Numbers;
import io.gridgauge.formats.internal.table.Table;
import io.gridgauge.formats.internal.table.Times;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.PhaseReading;
import java.io.InputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Parses one file's readings in the order of its rows. A second pass knows what the first learnt of its spellings. */
final class ReadingParser {
    private static final int MAX_NOTICES = 100;
    private static final int MAX_LISTED_COLUMNS = 10;

    private static final Set<String> TOTALS =
            Set.of("total", "sum", "average", "mean", "min", "max", "minimum", "maximum");

    /** A lone cell that starts like a time, or holds another delimiter, is a damaged row. */
    private static final Pattern START_OF_DATA = Pattern.compile("\\d{8}|\\d++[-/.]|[^,;|\\t]*+[,;|\\t]\\S");

    private final String origin;
    private final ReadOptions options;
    private final ReadObserver observer;
    private final Times times;
    private final Numbers numbers;
    private final Set<String> noticed = new HashSet<>();

    ReadingParser(String origin, ReadOptions options, ReadObserver observer) {
        this.origin = origin;
        this.options = options;
        this.observer = observer;
        times = new Times(options.dialect());
        numbers = new Numbers(options.dialect().decimalMark());
    }

    /**
     * Makes one pass.
     *
     * @param mayRepeat whether an ambiguous row may wait for another pass; otherwise it is an error
     * @return false if one did, so that the readings handed on are incomplete
     */
    boolean parse(InputStream in, boolean mayRepeat, Consumer<PhaseReading> sink) {
        times.rewind();
        Table table = new Table(
                in,
                origin,
                options.dialect().encoding(),
                cells -> Layout.isHeader(cells, options.points()),
                Layout.WANTED);
        Layout layout = layout(table);
        RowReader rows = new RowReader(layout, options.profile().codes(), times, numbers, table.delimiter());
        boolean complete = true;
        boolean first = true;
        long skipped = 0;
        for (List<String> row; (row = table.next()) != null; first = false) {
            List<PhaseReading> readings = List.of();
            try {
                readings = isCaption(row, layout, first) ? skipCaption(table, row) : read(row, table, layout, rows);
            } catch (Ambiguity ambiguity) {
                if (!mayRepeat) {
                    throw new InputException(table.place() + ": " + ambiguity.getMessage());
                }
                complete = false;
            } catch (InputException bad) {
                if (!options.skipBadRows()) {
                    throw bad.at(table.place());
                }
                skipped++;
                notice(table.place() + ": skipped: " + bad.getMessage());
            }
            if (complete) {
                readings.forEach(sink);
            }
        }
        if (complete && skipped > 0) {
            observer.notice(origin + ": rows skipped in all: " + skipped);
        }
        return complete;
    }

    private Layout layout(Table table) {
        Layout layout;
        try {
            layout = new Layout(table.header(), options.points());
        } catch (InputException e) {
            throw e.at(table.place());
        }
        if (!layout.hasFeeder() && options.defaultFeeder() == null) {
            throw new InputException(table.place() + ": there is no feeder column; name the feeder with --feeder");
        }
        if (!layout.ignored().isEmpty()) {
            notice(origin + ": columns not read: "
                    + layout.ignored().stream()
                            .limit(MAX_LISTED_COLUMNS)
                            .map(Cells::quoted)
                            .collect(Collectors.joining(", ")));
        }
        return layout;
    }

    private List<PhaseReading> read(List<String> row, Table table, Layout layout, RowReader rows) {
        table.checkWidth(row);
        String feeder = layout.feeder(row).isEmpty() ? options.defaultFeeder() : layout.feeder(row);
        if (feeder == null) {
            throw new InputException("the feeder is missing; fill it in, or name it with --feeder");
        }
        if (options.onlyFeeder() != null && !options.onlyFeeder().equals(feeder)) {
            return List.of();
        }
        boolean assumedBefore = times.assumedUtc();
        try {
            return rows.read(row, feeder);
        } finally {
            if (times.assumedUtc() && !assumedBefore) {
                notice(origin + ": times without a zone are taken as UTC; use --zone for local time");
            }
        }
    }

    /** A row of units under the header, a row of totals, or a line such as "120 rows" at the foot. */
    private static boolean isCaption(List<String> row, Layout layout, boolean first) {
        if (row.size() == 1) {
            return !START_OF_DATA.matcher(row.get(0)).lookingAt();
        }
        String time = layout.time(row);
        if (hasDigit(time)) {
            return false;
        }
        return TOTALS.contains(Cells.keyword(time))
                || (first && layout.slots().stream().noneMatch(slot -> hasDigit(Table.cell(row, slot.value()))));
    }

    private static boolean hasDigit(String cell) {
        return (!cell.isEmpty() && Character.isDigit(cell.charAt(0)))
                || cell.chars().anyMatch(Character::isDigit);
    }

    private List<PhaseReading> skipCaption(Table table, List<String> row) {
        notice(table.place() + ": skipped as a caption: " + Cells.quoted(String.join(" ", row)));
        return List.of();
    }

    private void notice(String message) {
        if (noticed.size() < MAX_NOTICES && noticed.add(message)) {
            observer.notice(message);
        }
    }
}

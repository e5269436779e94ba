package io.gridgauge.formats.internal.scada.parsing;

import io.gridgauge.formats.internal.scada.Role;
import io.gridgauge.formats.internal.scada.layout.ReadingLayout;
import io.gridgauge.formats.internal.scada.layout.UnreadColumns;
import io.gridgauge.formats.internal.table.Ambiguity;
import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.formats.internal.table.Numbers;
import io.gridgauge.formats.internal.table.Table;
import io.gridgauge.formats.internal.table.Times;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.PhaseReading;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Parses one file's readings in the order of its rows. A second pass knows what the first learnt of its spellings. */
final class ReadingParser {
    private static final int MAX_LISTED_COLUMNS = 10;

    private static final Set<String> TOTALS = Set.of(
            "total", "sum", "average", "mean", "min", "max", "minimum", "maximum", "summe", "gesamt", "somme", "totale",
            "totaal");

    /** A lone cell that starts like a time, or holds another delimiter, is a damaged row. */
    private static final Pattern START_OF_DATA = Pattern.compile("\\d{8}|\\d++[-/.]|[^,;|\\t]*+[,;|\\t]\\S");

    private final String origin;
    private final ReadOptions options;
    private final ReadObserver observer;
    private final ReadTally tally;
    private final Times times;

    /** By table, since those of an archive may come from different programs. */
    private final Map<String, Numbers> numbersByOrigin = new HashMap<>();

    private boolean mayRepeat;
    private boolean complete;

    ReadingParser(String origin, ReadOptions options, ReadObserver observer) {
        this.origin = origin;
        this.options = options;
        this.observer = observer;
        tally = new ReadTally(origin, options, observer);
        times = new Times(options.dialect());
    }

    boolean isHeader(List<String> cells) {
        return ReadingLayout.isHeader(cells, options.profile(), options.points());
    }

    void notice(String message) {
        tally.notice(message);
    }

    /** Starts a pass, in which an ambiguous row either waits for another pass or is an error. */
    void startPass(boolean mayWait) {
        mayRepeat = mayWait;
        complete = true;
        times.rewind();
        tally.startPass();
    }

    /** False if a row waits for another pass, so that the readings handed on are incomplete. */
    boolean endPass() {
        if (complete) {
            tally.endPass();
        }
        return complete;
    }

    void parse(Table table, Consumer<PhaseReading> sink) {
        ReadingLayout layout = layout(table);
        List<String> conflicts = new ArrayList<>();
        UnreadColumns unread = new UnreadColumns(layout, conflicts::add);
        Numbers numbers = numbersByOrigin.computeIfAbsent(
                table.origin(), unused -> new Numbers(options.dialect().decimalMark()));
        RowReader rows = new RowReader(layout, options, times, numbers, table.delimiter(), tally, conflicts::add);
        table.titles().stream()
                .filter(title -> !title.isEmpty()
                        && Role.UNIT
                                .usualHeadings()
                                .contains(Cells.keyword(title.get(0).split(":", -1)[0])))
                .forEach(rows::takeUnitsFrom);
        boolean first = true;
        for (List<String> row; (row = table.next()) != null; first = false) {
            List<PhaseReading> readings = List.of();
            try {
                if (isCaption(row, layout, first)) {
                    tally.notice(table.place() + ": skipped as a caption: " + Cells.quoted(String.join(" ", row)));
                    if (first) {
                        rows.takeUnitsFrom(row);
                    }
                } else {
                    table.checkWidth(row);
                    readings = read(row, layout, rows, unread);
                }
            } catch (Ambiguity ambiguity) {
                if (!mayRepeat) {
                    throw new InputException(table.place() + ": " + ambiguity.getMessage());
                }
                complete = false;
            } catch (InputException bad) {
                if (!options.skipBadRows()) {
                    throw bad.at(table.place());
                }
                tally.skipped(table.place(), bad.getMessage());
            }
            conflicts.forEach(conflict -> observer.conflict(table.place(), conflict));
            conflicts.clear();
            if (complete) {
                readings.forEach(sink);
            }
        }
    }

    private ReadingLayout layout(Table table) {
        List<String> header = table.header();
        ReadingLayout layout;
        try {
            layout = new ReadingLayout(header, options.profile(), options.points());
        } catch (InputException e) {
            throw e.at(table.place());
        }
        observer.columns(
                table.origin(),
                header,
                IntStream.range(0, header.size()).mapToObj(layout::use).toList());
        if (!layout.has(Role.FEEDER) && options.defaultFeeder() == null) {
            throw new InputException(table.place() + ": there is no feeder column; name the feeder with --feeder");
        }
        List<Integer> unread = layout.unread();
        if (!unread.isEmpty()) {
            tally.notice(origin + ": columns not read: "
                    + unread.stream()
                            .limit(MAX_LISTED_COLUMNS)
                            .map(column -> Cells.quoted(header.get(column)))
                            .collect(Collectors.joining(", "))
                    + (unread.size() > MAX_LISTED_COLUMNS
                            ? " and " + (unread.size() - MAX_LISTED_COLUMNS) + " more"
                            : ""));
        }
        return layout;
    }

    private List<PhaseReading> read(List<String> row, ReadingLayout layout, RowReader rows, UnreadColumns unread) {
        if (row.size() == 1 && row.get(0).matches("[^,;|\\t]*+[,;|\\t].*")) {
            throw new InputException("the row has one cell; is its delimiter another than the header's?");
        }
        String named = layout.text(Role.FEEDER, row);
        String feeder = named.isEmpty() ? options.defaultFeeder() : Cells.name(named);
        if (feeder == null) {
            throw new InputException("the feeder is missing; fill it in, or name it with --feeder");
        }
        tally.feeder(feeder);
        if (options.onlyFeeder() != null && !options.onlyFeeder().equals(feeder)) {
            return List.of();
        }
        unread.inspect(row);
        boolean assumedBefore = times.assumedUtc();
        try {
            return rows.read(row, feeder);
        } finally {
            if (times.assumedUtc() && !assumedBefore) {
                tally.notice(origin + ": times without a zone are taken as UTC; use --zone for local time");
            }
        }
    }

    /** A row of units under the header, a row of totals, or a line such as "120 rows" at the foot. */
    private static boolean isCaption(List<String> row, ReadingLayout layout, boolean first) {
        if (row.size() == 1) {
            return !START_OF_DATA.matcher(row.get(0)).lookingAt();
        }
        String time = layout.time().any(row);
        if (hasDigit(time)) {
            return false;
        }
        return TOTALS.contains(Cells.keyword(time.isEmpty() ? row.get(0) : time))
                || (first && layout.slots().stream().noneMatch(slot -> hasDigit(slot.value(row))));
    }

    private static boolean hasDigit(String cell) {
        return (!cell.isEmpty() && Character.isDigit(cell.charAt(0)))
                || cell.chars().anyMatch(Character::isDigit);
    }
}

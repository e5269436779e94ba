package io.gridgauge.formats.internal.table;

import io.gridgauge.formats.internal.table.Dialect.DecimalMark;
import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** A workbook's sheet, streamed. Numbers and dates become text that can be read in only one way. */
final class SheetRows implements RowSource {
    private static final int MAX_COLUMNS = 16_384;
    private static final int MAX_PLAIN_SCALE = 30;
    private static final long DAY_MILLIS = 86_400_000;

    /** What a number format shows as it is, and its colours and locales; but not the elapsed hours, {@code [h]}. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[(?!h+])[^]]*+]|general");

    private enum Shown {
        NUMBER,
        CLOCK,
        DATE
    }

    private final Iterator<Row> rows;
    private final LocalDateTime dayZero;
    private final char decimalMark;
    private final Map<String, Shown> shownByFormat = new HashMap<>();
    private int number;

    /** Numbers are written with the mark that was stated for the sheet's text cells, so that both read alike. */
    SheetRows(Sheet sheet, boolean from1904, @Nullable DecimalMark stated) throws IOException {
        rows = sheet.openStream().iterator();
        dayZero = (from1904 ? LocalDate.of(1904, 1, 1) : Dates.SPREADSHEET_DAY_ZERO).atStartOfDay();
        decimalMark = stated == DecimalMark.COMMA ? ',' : '.';
    }

    /**
     * Calls the library, which trusts a workbook: damage surfaces as any unchecked exception, or, for a wild cell
     * address or string index, as one allocation that cannot be met.
     */
    static <T> T guarded(Callable<T> library) {
        try {
            return library.call();
        } catch (InputException e) {
            throw e;
        } catch (Exception e) {
            String cause = e instanceof IOException || e.getCause() == null
                    ? e.getMessage()
                    : e.getCause().getMessage();
            throw new InputException("the workbook is damaged (" + cause + "); save it again as .xlsx or CSV", e);
        } catch (OutOfMemoryError e) {
            throw new InputException("the workbook is damaged, or its text does not fit in memory; save it as CSV");
        }
    }

    @Override
    public @Nullable List<String> nextAboveData(Predicate<List<String>> isHeader) {
        return next();
    }

    @Override
    public @Nullable List<String> next() {
        return guarded(rows::hasNext) ? guarded(() -> cells(rows.next())) : null;
    }

    @Override
    public String position() {
        return "row " + number;
    }

    @Override
    public char delimiter() {
        return ',';
    }

    private List<String> cells(Row row) {
        number = Math.max(number + 1, row.getRowNum());
        if (row.getCellCount() > MAX_COLUMNS) {
            throw new InputException("the workbook is damaged: a row has over " + MAX_COLUMNS + " cells");
        }
        String[] cells = new String[row.getCellCount()];
        Arrays.setAll(cells, column -> row.hasCell(column) ? text(row.getCell(column)) : "");
        return Cells.trimmed(cells);
    }

    private String text(Cell cell) {
        if (cell.getValue() instanceof BigDecimal value) {
            String format = cell.getDataFormatString();
            return switch (format == null ? Shown.NUMBER : shownByFormat.computeIfAbsent(format, SheetRows::shown)) {
                case NUMBER -> number(value);
                case CLOCK -> moment(value.doubleValue(), true);
                case DATE -> moment(value.doubleValue(), false);
            };
        }
        // This must not pass for an empty cell, but matters only in a column that is read.
        return cell.getFormula() != null && cell.getValue() == null ? "a formula with no saved result" : cell.getText();
    }

    /** A fourth decimal keeps 1.234 from being taken for thousands, whatever the text cells beside it suggest. */
    private String number(BigDecimal value) {
        BigDecimal shortest = value.stripTrailingZeros();
        if (Math.abs((long) shortest.scale()) > MAX_PLAIN_SCALE) {
            return shortest.toString().replace('.', decimalMark);
        }
        return (shortest.scale() == 3 ? shortest.setScale(4) : shortest)
                .toPlainString()
                .replace('.', decimalMark);
    }

    /** Serial days that were summed down a column drift, so a time within 50 ms of a whole minute is that minute. */
    private String moment(double days, boolean clockOnly) {
        long millis = Math.round(days * DAY_MILLIS);
        long minute = 60_000 * Math.round(millis / 60_000.0);
        millis = Math.abs(millis - minute) <= 50 ? minute : millis;
        if (clockOnly && millis == DAY_MILLIS) {
            return "24:00";
        }
        LocalDateTime time = dayZero.plus(Duration.ofMillis(millis));
        if (millis >= 0 && millis < DAY_MILLIS) {
            return time.toLocalTime().toString();
        }
        return time.toLocalDate() + " " + time.toLocalTime();
    }

    private static Shown shown(String format) {
        String codes = LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
        if (codes.contains("d") || codes.contains("y")) {
            return Shown.DATE;
        }
        return codes.contains("h") || codes.contains("ss") ? Shown.CLOCK : Shown.NUMBER;
    }
}

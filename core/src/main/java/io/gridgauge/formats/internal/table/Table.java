package io.gridgauge.formats.internal.table;

import io.gridgauge.grid.InputException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A header and the rows below it, from delimited text or a sheet. The header is the first row that the caller
 * recognises; what stands above it is skipped.
 */
public final class Table {
    private static final int MAX_TITLE_ROWS = 200;
    private static final int MAX_KEPT_TITLE_CHARS = 20_000;
    private static final int LEAST_DATED_ROWS = 4;
    private static final Pattern DATED = Pattern.compile("\\d[-/.]\\w{1,9}[-/.]\\d\\d|\\d{10}");

    private final String origin;
    private final RowSource rows;
    private List<String> header = List.of();
    private final List<List<String>> titles = new ArrayList<>();
    private String firstRow = "";
    private int datedRows;

    /**
     * Reads delimited text up to the header. The caller closes the stream.
     *
     * @param origin the file's name in messages
     * @param wanted says in words what {@code isHeader} looks for
     */
    public Table(
            InputStream in,
            String origin,
            @Nullable Charset encoding,
            Predicate<List<String>> isHeader,
            String wanted) {
        this(new DelimitedRows(in, origin, encoding), origin, isHeader);
        if (header.isEmpty()) {
            throw lacksHeader(wanted);
        }
    }

    /** The header is left empty if there is none. */
    Table(RowSource rows, String origin, Predicate<List<String>> isHeader) {
        this.origin = origin;
        this.rows = rows;
        try {
            findHeader(isHeader);
        } catch (InputException e) {
            throw e.at(origin);
        }
    }

    public List<String> header() {
        return header;
    }

    /** The rows above the header, as cells. */
    public List<List<String>> titles() {
        String mark = Pattern.quote(String.valueOf(delimiter()));
        return titles.stream()
                .map(row -> row.size() == 1 ? Cells.trimmed(row.get(0).split(mark, -1)) : row)
                .toList();
    }

    /** The delimiter, or a comma for a sheet. */
    public char delimiter() {
        return rows.delimiter();
    }

    /** The file, with the sheet or the member of an archive. */
    public String origin() {
        return origin;
    }

    /** The file and the line on which the current row starts. */
    public String place() {
        return origin + ", " + rows.position();
    }

    /** Moves to the next row that is neither empty, a comment nor the header again; gives null at the end. */
    public @Nullable List<String> next() {
        try {
            List<String> row;
            do {
                row = rows.next();
            } while (row != null && (row.isEmpty() || isComment(row) || row.equals(header)));
            return row;
        } catch (InputException e) {
            throw e.at(place());
        }
    }

    /** A row's cell; empty if the row is shorter, or the column is negative for "absent". */
    public static String cell(List<String> row, int column) {
        return column >= 0 && column < row.size() ? row.get(column) : "";
    }

    /** Refuses a row with more cells than the header, in which no cell can be trusted to be in its column. */
    public void checkWidth(List<String> row) {
        if (row.size() > header.size()) {
            throw new InputException("the row has " + row.size() + " cells and the header " + header.size()
                    + (rows instanceof SheetRows ? "" : "; a cell that holds the delimiter needs quotes"));
        }
    }

    boolean isBlank() {
        return header.isEmpty() && firstRow.isEmpty();
    }

    /** Whether the rows that were passed in search of the header look like a time series, and not like notes. */
    boolean passedDatedRows() {
        return datedRows >= LEAST_DATED_ROWS;
    }

    InputException lacksHeader(String wanted) {
        return new InputException(origin + ": "
                + (firstRow.isEmpty()
                        ? "the file is empty"
                        : "found no header with " + wanted + "; the first line is " + Cells.quoted(firstRow)));
    }

    private void findHeader(Predicate<List<String>> isHeader) {
        List<String> row;
        for (int count = 0; count < MAX_TITLE_ROWS && (row = rows.nextAboveData(isHeader)) != null; count++) {
            if (!row.isEmpty() && isHeader.test(row)) {
                header = row;
                return;
            }
            String text = String.join(",", row);
            if (text.length() <= MAX_KEPT_TITLE_CHARS) {
                titles.add(row);
            }
            firstRow = firstRow.isEmpty() ? text : firstRow;
            datedRows += DATED.matcher(text).find() ? 1 : 0;
        }
    }

    /** A tag may start with a hash, so only a hash before a blank, or a lone cell, is a comment. */
    private static boolean isComment(List<String> row) {
        return row.get(0).startsWith("# ") || (row.size() == 1 && row.get(0).startsWith("#"));
    }
}

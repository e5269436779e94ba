package io.gridgauge.formats.internal.table;

import io.gridgauge.grid.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * A delimited file, row by row and without reading ahead, so that a pipe is followed as it is written. The header is
 * the first line that the caller recognises under one of the usual delimiters; what stands above it is skipped.
 */
public final class Table {
    private static final int MAX_TITLE_LINES = 200;
    private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');

    private final String origin;
    private final TextInput text;
    private final Iterator<CSVRecord> records;
    private List<String> header = List.of();
    private char delimiter;
    private long line;
    private long nextLine = 1;

    /**
     * Reads up to the header. The caller closes the stream.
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
        this.origin = origin;
        try {
            text = new TextInput(in, encoding);
            BufferedReader lines = new BufferedReader(text);
            findHeader(lines, isHeader, wanted);
            records = records(lines, delimiter);
        } catch (InputException e) {
            throw e.at(origin);
        } catch (IOException e) {
            throw unreadable(e).at(origin);
        }
    }

    public List<String> header() {
        return header;
    }

    public char delimiter() {
        return delimiter;
    }

    /** The file and the line on which the current row starts. */
    public String place() {
        return origin + ", line " + line;
    }

    /** Moves to the next row that is neither empty, a comment nor the header again; gives null at the end. */
    public @Nullable List<String> next() {
        try {
            while (true) {
                text.startRow();
                line = nextLine;
                if (!records.hasNext()) {
                    return null;
                }
                CSVRecord record = records.next();
                nextLine += 1 + lineBreaks(record);
                List<String> row = cells(record);
                if (!row.isEmpty() && !isComment(row) && !row.equals(header)) {
                    return row;
                }
            }
        } catch (InputException e) {
            throw e.at(place());
        } catch (UncheckedIOException e) {
            throw unreadable(e.getCause()).at(place());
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
                    + "; a cell that holds the delimiter needs quotes");
        }
    }

    private void findHeader(BufferedReader lines, Predicate<List<String>> isHeader, String wanted) throws IOException {
        String first = "";
        for (String candidate; nextLine <= MAX_TITLE_LINES && (candidate = lines.readLine()) != null; ) {
            text.startRow();
            line = nextLine++;
            for (char mark : DELIMITERS) {
                List<String> headings = split(candidate.replace("\uFEFF", ""), mark);
                if (headings.size() > header.size() && isHeader.test(headings)) {
                    header = headings;
                    delimiter = mark;
                }
            }
            if (!header.isEmpty()) {
                return;
            }
            first = first.isEmpty() ? Cells.trim(candidate) : first;
        }
        throw new InputException(
                first.isEmpty()
                        ? "the file is empty"
                        : "found no header with " + wanted + "; the first line is " + Cells.quoted(first));
    }

    private static List<String> split(String line, char delimiter) throws IOException {
        try {
            Iterator<CSVRecord> records = records(new StringReader(line), delimiter);
            return records.hasNext() ? cells(records.next()) : List.of();
        } catch (UncheckedIOException notThisDelimiter) {
            return List.of();
        }
    }

    private static Iterator<CSVRecord> records(Reader reader, char delimiter) throws IOException {
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(true)
                .get()
                .parse(reader)
                .iterator();
    }

    /** The trimmed cells, up to the last that is not empty. */
    private static List<String> cells(CSVRecord record) {
        List<String> cells = new ArrayList<>(record.size());
        for (String cell : record.values()) {
            cells.add(Cells.trim(cell));
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** A tag may start with a hash, so only a hash before a blank, or a lone cell, is a comment. */
    private static boolean isComment(List<String> row) {
        return row.get(0).startsWith("# ") || (row.size() == 1 && row.get(0).startsWith("#"));
    }

    private static long lineBreaks(CSVRecord record) {
        long breaks = 0;
        for (String cell : record.values()) {
            for (int at = cell.indexOf('\n'); at >= 0; at = cell.indexOf('\n', at + 1)) {
                breaks++;
            }
        }
        return breaks;
    }

    private static InputException unreadable(@Nullable IOException cause) {
        return cause instanceof CSVException
                ? new InputException("a quote is left open, or has text after it")
                : new InputException("cannot be read: " + (cause == null ? null : cause.getMessage()));
    }
}

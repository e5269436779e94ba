package io.gridgauge.formats.internal.table;

import io.gridgauge.grid.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Delimited text, row by row and without reading ahead, so that a pipe is followed as it is written. */
final class DelimitedRows implements RowSource {
    private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');

    private final TextInput text;
    private final BufferedReader lines;
    private @Nullable Iterator<CSVRecord> records;
    private char delimiter = ',';
    private long line;
    private long nextLine = 1;

    DelimitedRows(InputStream in, String origin, @Nullable Charset encoding) {
        try {
            text = new TextInput(in, encoding);
        } catch (InputException e) {
            throw e.at(origin);
        } catch (IOException e) {
            throw unreadable(e).at(origin);
        }
        lines = new BufferedReader(text);
    }

    @Override
    public @Nullable List<String> nextAboveData(Predicate<List<String>> isHeader) {
        try {
            text.startRow();
            line = nextLine++;
            String candidate = lines.readLine();
            if (candidate == null) {
                return null;
            }
            List<String> header = List.of();
            for (char mark : DELIMITERS) {
                List<String> headings = split(candidate.replace("\uFEFF", ""), mark);
                if (headings.size() > header.size() && isHeader.test(headings)) {
                    header = headings;
                    delimiter = mark;
                }
            }
            return header.isEmpty() ? Cells.trimmed(candidate) : header;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    @Override
    public @Nullable List<String> next() {
        try {
            if (records == null) {
                records = records(lines, delimiter);
            }
            text.startRow();
            line = nextLine;
            if (!records.hasNext()) {
                return null;
            }
            String[] cells = records.next().values();
            nextLine += 1 + lineBreaks(cells);
            return Cells.trimmed(cells);
        } catch (IOException e) {
            throw unreadable(e);
        } catch (UncheckedIOException e) {
            throw unreadable(e.getCause());
        }
    }

    @Override
    public String position() {
        return "line " + line;
    }

    @Override
    public char delimiter() {
        return delimiter;
    }

    private static List<String> split(String line, char delimiter) throws IOException {
        try {
            Iterator<CSVRecord> records = records(new StringReader(line), delimiter);
            return records.hasNext() ? Cells.trimmed(records.next().values()) : List.of();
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

    private static long lineBreaks(String[] cells) {
        long breaks = 0;
        for (String cell : cells) {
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

package io.gridgauge.formats.internal.scada;

import static io.gridgauge.formats.internal.table.Table.cell;

import io.gridgauge.formats.internal.table.Ambiguity;
import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.formats.internal.table.Columns;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.formats.internal.table.Numbers;
import io.gridgauge.formats.internal.table.Table;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Reads a point map as people save it. An unknown column is an error, since a misspelt scale would go unnoticed. */
public final class PointMapParser {
    private static final int MAX_TAGS = 100_000;
    private static final int MAX_CHARS = 8_000_000;
    private static final List<String> HOLD = List.of("hold", "reportbyexception", "rbe");

    private final Table table;
    private final Numbers numbers;
    private final int tag;
    private final int bus;
    private final int branch;
    private final int quantity;
    private final int scale;
    private final int offset;
    private final int sign;
    private final int sigma;
    private final int hold;

    private PointMapParser(Table table, Dialect dialect) {
        this.table = table;
        numbers = new Numbers(dialect.decimalMark());
        Columns columns = new Columns(table.header());
        tag = columns.take(Headings.TAG);
        bus = columns.take(Headings.BUS);
        branch = columns.take(Headings.BRANCH);
        quantity = columns.take(Headings.QUANTITY);
        scale = columns.take(List.of("scale"));
        offset = columns.take(List.of("offset"));
        sign = columns.take(List.of("sign"));
        sigma = columns.take(Headings.SIGMA);
        hold = columns.take(HOLD);
        for (int column : columns.rest()) {
            String heading = columns.heading(column);
            if (!heading.startsWith("#") && !Headings.isRemark(heading)) {
                throw new InputException("unknown column " + Cells.quoted(heading) + "; a point map has tag, bus,"
                        + " branch, quantity, scale, offset, sign, sigma and hold. Put # before the name of any other");
            }
        }
    }

    public static PointMap read(Path file, Dialect dialect) {
        try (InputStream in = Files.newInputStream(file)) {
            return read(in, file.toString(), dialect);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static PointMap read(InputStream in, String origin, Dialect dialect) {
        Table table =
                new Table(in, origin, dialect.encoding(), PointMapParser::isHeader, "the columns tag and quantity");
        PointMapParser parser;
        try {
            parser = new PointMapParser(table, dialect);
        } catch (InputException e) {
            throw e.at(table.place());
        }
        return parser.entries();
    }

    private static boolean isHeader(List<String> cells) {
        Columns columns = new Columns(cells);
        return columns.has(Headings.TAG) && columns.has(Headings.QUANTITY);
    }

    private PointMap entries() {
        long chars = 0;
        Map<String, List<String>> rowsByPlace = new LinkedHashMap<>();
        for (List<String> row; (row = table.next()) != null; ) {
            chars += row.stream().mapToInt(cell -> cell.length() + 1).sum();
            if (rowsByPlace.size() == MAX_TAGS || chars > MAX_CHARS) {
                throw new InputException(table.place() + ": a point map has at most " + MAX_TAGS + " tags and "
                        + MAX_CHARS + " characters");
            }
            rowsByPlace.put(table.place(), checked(row));
        }
        if (rowsByPlace.isEmpty()) {
            throw new InputException(table.place() + ": the point map has no tags");
        }
        Map<String, PointMap.Entry> byTag = new LinkedHashMap<>();
        rowsByPlace.forEach((place, row) -> {
            try {
                PointMap.Entry entry = entry(row);
                if (byTag.put(entry.tag(), entry) != null) {
                    throw new InputException("tag '" + entry.tag() + "' is mapped twice");
                }
            } catch (InputException | Ambiguity e) {
                throw new InputException(place + ": " + e.getMessage());
            }
        });
        return PointMap.of(new ArrayList<>(byTag.values()));
    }

    /** Lets each number show the decimal mark, before any that could be read in two ways is taken. */
    private List<String> checked(List<String> row) {
        try {
            table.checkWidth(row);
            Stream.of(scale, offset, sigma).forEach(column -> numbers.learnFrom(cell(row, column)));
            return row;
        } catch (InputException e) {
            throw e.at(table.place());
        }
    }

    private PointMap.Entry entry(List<String> row) {
        return new PointMap.Entry(
                Cells.name(cell(row, tag)),
                Layout.located(cell(row, bus), cell(row, branch), Quantity.parse(Cells.name(cell(row, quantity)))),
                sign(row) * number(row, scale, 1),
                sign(row) * number(row, offset, 0) + 0.0,
                number(row, sigma, Reading.NO_SIGMA),
                holds(cell(row, hold)));
    }

    private double number(List<String> row, int column, double otherwise) {
        return cell(row, column).isEmpty() ? otherwise : numbers.parse(cell(row, column), table.delimiter());
    }

    private double sign(List<String> row) {
        double value = switch (cell(row, sign)) {
            case "+" -> 1;
            case "-" -> -1;
            default -> number(row, sign, 1);
        };
        if (Math.abs(value) != 1) {
            throw new InputException("the sign must be 1 or -1, not " + Cells.quoted(cell(row, sign)));
        }
        return value;
    }

    private static boolean holds(String cell) {
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "y", "1", "x" -> true;
            case "false", "no", "n", "0", "" -> false;
            default -> throw new InputException("hold must be yes or no, not " + Cells.quoted(cell));
        };
    }
}

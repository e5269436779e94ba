package io.gridgauge.formats.internal.scada;

import static io.gridgauge.formats.internal.table.Table.cell;

import io.gridgauge.formats.internal.Durations;
import io.gridgauge.formats.internal.table.Ambiguity;
import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.formats.internal.table.Columns;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.formats.internal.table.Numbers;
import io.gridgauge.formats.internal.table.Table;
import io.gridgauge.formats.internal.table.TableFile;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Codes;
import io.gridgauge.readings.Metering;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Reads a point map as people save it. An unknown column is an error, since a misspelt scale would go unnoticed. */
public final class PointMapParser {
    private static final int MAX_TAGS = 100_000;
    private static final int MAX_CHARS = 8_000_000;
    private static final String WANTED = "the columns tag and quantity";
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
    private final int phase;
    private final int part;
    private final int interval;
    private final int stamp;
    private final int register;
    private final int rollover;
    private final int good;
    private final int states;
    private final int unit;
    private boolean hasCodesOfAll;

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
        phase = columns.take(List.of("phase"));
        part = columns.take(List.of("part"));
        interval = columns.take(List.of("interval"));
        stamp = columns.take(List.of("stamp"));
        register = columns.take(List.of("register"));
        rollover = columns.take(List.of("rollover"));
        good = columns.take(List.of("good"));
        states = columns.take(List.of("states"));
        unit = columns.take(List.of("unit", "units"));
        for (int column : columns.rest()) {
            String heading = columns.heading(column);
            if (!heading.startsWith("#") && !Headings.isRemark(heading)) {
                throw new InputException("unknown column " + Cells.quoted(heading) + "; a point map has tag, bus,"
                        + " branch, quantity, scale, offset, sign, sigma, hold, phase, part, interval, stamp,"
                        + " register, rollover, good and states. Put # before the name of any other");
            }
        }
    }

    public static PointMap read(Path file, Dialect dialect) {
        return TableFile.readOne(file, dialect, PointMapParser::isHeader, WANTED, table -> read(table, dialect));
    }

    static PointMap read(InputStream in, String origin, Dialect dialect) {
        return read(new Table(in, origin, dialect.encoding(), PointMapParser::isHeader, WANTED), dialect);
    }

    private static PointMap read(Table table, Dialect dialect) {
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
        PointMap.Builder map = PointMap.builder();
        rowsByPlace.forEach((place, row) -> {
            try {
                if (cell(row, tag).equals(PointMap.ALL_TAGS)
                        && cell(row, quantity).isEmpty()) {
                    map.codes(codesOfAll(row));
                } else {
                    map.add(checkedUnit(entry(row), cell(row, unit)), metering(row));
                }
            } catch (InputException | Ambiguity e) {
                throw new InputException(place + ": " + e.getMessage());
            }
        });
        return map.build();
    }

    /** Lets each number show the decimal mark, before any that could be read in two ways is taken. */
    private List<String> checked(List<String> row) {
        try {
            table.checkWidth(row);
            Stream.of(scale, offset, sigma, rollover).forEach(column -> numbers.learnFrom(cell(row, column)));
            return row;
        } catch (InputException e) {
            throw e.at(table.place());
        }
    }

    private PointMap.Entry entry(List<String> row) {
        return new PointMap.Entry(
                Cells.name(cell(row, tag)),
                Point.located(
                        Cells.name(cell(row, bus)),
                        Cells.name(cell(row, branch)),
                        Quantity.parse(Cells.name(cell(row, quantity)))),
                sign(row) * number(row, scale, 1),
                sign(row) * number(row, offset, 0) + 0.0,
                number(row, sigma, Reading.NO_SIGMA),
                isYes("hold", cell(row, hold)));
    }

    /** A known unit has to be the quantity's, or the raw one that the scale converts. Any other text is a remark. */
    private static PointMap.Entry checkedUnit(PointMap.Entry entry, String unit) {
        Quantity taken = entry.point().quantity();
        if (StatedUnits.quantityIn(unit)
                        .filter(stated -> !stated.unit().equals(taken.unit()))
                        .isPresent()
                && StatedUnits.factor(unit, new Point.Tag(entry.tag()), PointMap.of(List.of(entry))) != 1) {
            throw new InputException("tag '" + entry.tag() + "' has the unit " + Cells.quoted(unit) + ", but "
                    + taken.label() + " is in " + taken.unit() + "; change its quantity, or give it a scale");
        }
        return entry;
    }

    private Metering metering(List<String> row) {
        String length = cell(row, interval).replace(" ", "");
        return new Metering(
                Phase.parse(Cells.name(cell(row, phase)).replaceFirst("\\.0$", "")),
                isYes("part", cell(row, part)),
                length.isEmpty() ? Optional.empty() : Optional.of(Durations.parse(length)),
                isEnd(cell(row, stamp)),
                register(cell(row, register)),
                cell(row, rollover).isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(number(row, rollover, 0)),
                Codes.parse(cell(row, good), cell(row, states)));
    }

    private Codes codesOfAll(List<String> row) {
        boolean more = Stream.of(
                        bus, branch, scale, offset, sign, sigma, hold, phase, part, interval, stamp, register, rollover)
                .anyMatch(column -> !cell(row, column).isEmpty());
        if (more || hasCodesOfAll) {
            throw new InputException("a point map has one row * for all tags, which gives only good and states");
        }
        hasCodesOfAll = true;
        return Codes.parse(cell(row, good), cell(row, states));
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

    private static Metering.Register register(String cell) {
        if (cell.equalsIgnoreCase("net")) {
            return Metering.Register.NET;
        }
        return isYes("register, unless it is net,", cell) ? Metering.Register.YES : Metering.Register.NO;
    }

    private static boolean isEnd(String cell) {
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "end" -> true;
            case "start", "" -> false;
            default -> throw new InputException("stamp must be start or end, not " + Cells.quoted(cell));
        };
    }

    private static boolean isYes(String column, String cell) {
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "y", "1", "x" -> true;
            case "false", "no", "n", "0", "" -> false;
            default -> throw new InputException(column + " must be yes or no, not " + Cells.quoted(cell));
        };
    }
}

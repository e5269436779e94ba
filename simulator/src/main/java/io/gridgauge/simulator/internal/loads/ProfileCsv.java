package io.gridgauge.simulator.internal.loads;

import io.gridgauge.formats.internal.table.Ambiguity;
import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.formats.internal.table.Columns;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.formats.internal.table.Numbers;
import io.gridgauge.formats.internal.table.Table;
import io.gridgauge.formats.internal.table.Times;
import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads load profiles: a column of times, or of minutes since midnight, and a column for each profile. */
final class ProfileCsv {
    /** 100 MB as floats: a year of quarter hours for nearly 700 homes. */
    private static final long MAX_VALUES = 25_000_000;

    /** What a row costs beyond its values, counted in values. */
    private static final int ROW_OVERHEAD = 24;

    private static final double MAX_MINUTES = 1e8;
    private static final List<String> TIME = List.of("time", "timestamp", "datetime");
    private static final List<String> MINUTE = List.of("minute", "minutes");

    private final Path file;
    private final Dialect dialect;
    private final Times times;
    private final Numbers numbers;

    private ProfileCsv(Path file, Dialect dialect) {
        this.file = file;
        this.dialect = dialect;
        times = new Times(dialect);
        numbers = new Numbers(dialect.decimalMark());
    }

    static Profiles read(Path file, Dialect dialect) {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new InputException(
                    "the loads must be sine, homes, mixed or a file that can be read, not '" + file + "'");
        }
        ProfileCsv reader = new ProfileCsv(file, dialect);
        return reader.pass(true).or(() -> reader.pass(false)).orElseThrow();
    }

    /** Empty if a cell was ambiguous and {@code mayRepeat}: the rest of the file may have settled it for another pass. */
    private Optional<Profiles> pass(boolean mayRepeat) {
        times.rewind();
        try (InputStream in = Files.newInputStream(file)) {
            Rows rows = new Rows(new Table(
                    in, file.toString(), dialect.encoding(), ProfileCsv::isHeader, "time or minute, and a profile"));
            return rows.readAll(mayRepeat) ? Optional.of(rows.profiles()) : Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isHeader(List<String> cells) {
        Columns columns = new Columns(cells);
        return cells.size() > 1 && (columns.has(TIME) || columns.has(MINUTE));
    }

    private final class Rows {
        private final Table table;
        private final int timeColumn;
        private final int minuteColumn;
        private final List<Integer> valueColumns;
        private final SortedMap<Long, float[]> byMillis = new TreeMap<>();

        Rows(Table table) {
            this.table = table;
            Columns columns = new Columns(table.header());
            timeColumn = columns.take(TIME);
            minuteColumn = columns.take(MINUTE);
            valueColumns = columns.rest();
        }

        boolean readAll(boolean mayRepeat) {
            boolean complete = true;
            for (List<String> row = firstAfterUnits(); row != null; row = table.next()) {
                try {
                    add(row);
                } catch (Ambiguity ambiguity) {
                    if (!mayRepeat) {
                        throw new InputException(table.place() + ": " + ambiguity.getMessage(), ambiguity);
                    }
                    complete = false;
                } catch (InputException bad) {
                    throw bad.at(table.place());
                }
            }
            return complete;
        }

        Profiles profiles() {
            if (byMillis.size() < 2 || valueColumns.isEmpty()) {
                throw new InputException(file + ": profiles need at least two rows and one column of values");
            }
            List<String> names = valueColumns.stream().map(table.header()::get).toList();
            for (int i = 0; i < names.size(); i++) {
                int column = i;
                if (byMillis.values().stream().allMatch(row -> Float.isNaN(row[column]))) {
                    throw new InputException(file + ": the column " + Cells.quoted(names.get(i)) + " has no values");
                }
            }
            return new Profiles(names, byMillis);
        }

        /** A row without any digit under the header holds units or descriptions. */
        private @Nullable List<String> firstAfterUnits() {
            List<String> first = table.next();
            boolean units = first != null && String.join("", first).chars().noneMatch(Character::isDigit);
            return units ? table.next() : first;
        }

        private void add(List<String> row) {
            table.checkWidth(row);
            if ((byMillis.size() + 1L) * (valueColumns.size() + ROW_OVERHEAD) > MAX_VALUES) {
                throw new InputException("the profiles would take more than 100 MB; use fewer rows or columns");
            }
            long millis = millisOf(row);
            float[] values = new float[valueColumns.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = valueOf(Table.cell(row, valueColumns.get(i)));
            }
            float[] earlier = byMillis.put(millis, values);
            if (earlier != null && !Arrays.equals(earlier, values)) {
                throw new InputException(
                        "an earlier row has the same time and other values; for local time, use --zone");
            }
        }

        private long millisOf(List<String> row) {
            if (timeColumn >= 0) {
                return times.parse(Table.cell(row, timeColumn), () -> "").toEpochMilli();
            }
            double minutes = numbers.parse(Table.cell(row, minuteColumn), table.delimiter());
            if (!(minutes >= 0 && minutes <= MAX_MINUTES)) {
                throw new InputException("the minute must be from 0 to 100,000,000, not " + minutes);
            }
            return Math.round(60_000 * minutes);
        }

        private float valueOf(String cell) {
            float value = cell.isEmpty() ? Float.NaN : (float) numbers.parse(cell, table.delimiter());
            if (Float.isInfinite(value)) {
                throw new InputException(Cells.quoted(cell) + " is too large for a load");
            }
            return value;
        }
    }
}

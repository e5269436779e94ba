package io.gridgauge.formats.internal.scada;

import static io.gridgauge.formats.internal.table.Table.cell;

import io.gridgauge.formats.internal.table.Ambiguity;
import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.formats.internal.table.Numbers;
import io.gridgauge.formats.internal.table.Times;
import io.gridgauge.readings.Quality;
import io.gridgauge.readings.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns the cells of a row into its readings. */
final class RowReader {
    /** What spreadsheets and historians write in place of a value, as keywords. */
    private static final Set<String> NO_VALUE = Set.of(
            "",
            "na",
            "null",
            "none",
            "value",
            "div0",
            "bad",
            "badinput",
            "nodata",
            "iotimeout",
            "commfail",
            "intfshut",
            "shutdown",
            "scanoff",
            "ptcreated",
            "calcfailed",
            "notconnect",
            "configure",
            "error");

    private static final Map<String, Double> SWITCH_STATES =
            Map.of("closed", 1.0, "on", 1.0, "true", 1.0, "open", 0.0, "off", 0.0, "false", 0.0);

    private final Layout layout;
    private final Times times;
    private final Numbers numbers;
    private final char delimiter;
    private @Nullable Ambiguity ambiguity;

    RowReader(Layout layout, Times times, Numbers numbers, char delimiter) {
        this.layout = layout;
        this.times = times;
        this.numbers = numbers;
        this.delimiter = delimiter;
    }

    /**
     * All of the row's readings, or none.
     *
     * @throws Ambiguity only after every cell has had its chance to teach how the file is written
     */
    List<Reading> read(List<String> row, String feeder) {
        ambiguity = null;
        Instant time = orElse(() -> times.parse(layout.time(row), () -> layout.series(row)), Instant.EPOCH);
        List<Reading> readings = new ArrayList<>(layout.slots().size());
        for (Layout.Slot slot : layout.slots()) {
            String value = cell(row, slot.value());
            boolean good = Quality.isGood(cell(row, slot.quality()));
            if (good && !isMissing(value)) {
                String sigmaCell = cell(row, slot.sigma());
                double sigma = isMissing(sigmaCell) ? Reading.NO_SIGMA : number(sigmaCell);
                readings.add(new Reading(time, feeder, slot.point().apply(row), value(value), sigma, true));
            } else if (!layout.isWide() || !value.isEmpty() || !good) {
                readings.add(Reading.of(time, feeder, slot.point().apply(row), Double.NaN)
                        .markedBad());
            }
        }
        if (ambiguity != null) {
            throw ambiguity;
        }
        return readings;
    }

    private double value(String cell) {
        Double state = endsInDigit(cell) ? null : SWITCH_STATES.get(Cells.keyword(cell));
        return state == null ? number(cell) : state;
    }

    private double number(String cell) {
        return orElse(() -> numbers.parse(cell, delimiter), Double.NaN);
    }

    private <T> T orElse(Supplier<T> parser, T meanwhile) {
        try {
            return parser.get();
        } catch (Ambiguity e) {
            ambiguity = ambiguity == null ? e : ambiguity;
            return meanwhile;
        }
    }

    private static boolean isMissing(String cell) {
        return cell.isEmpty() || (!endsInDigit(cell) && NO_VALUE.contains(Cells.keyword(cell)));
    }

    private static boolean endsInDigit(String cell) {
        return Character.isDigit(cell.charAt(cell.length() - 1));
    }
}

package io.gridgauge.formats.internal.scada;

import static io.gridgauge.formats.internal.table.Table.cell;

import io.gridgauge.formats.internal.table.Ambiguity;
import io.gridgauge.formats.internal.table.Numbers;
import io.gridgauge.formats.internal.table.Times;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns the cells of a row into its readings. */
final class RowReader {
    private final ValueCodes codes;
    private final Layout layout;
    private final Times times;
    private final Numbers numbers;
    private final char delimiter;
    private @Nullable Ambiguity ambiguity;

    RowReader(Layout layout, ValueCodes codes, Times times, Numbers numbers, char delimiter) {
        this.codes = codes;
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
    List<PhaseReading> read(List<String> row, String feeder) {
        ambiguity = null;
        Instant time = orElse(() -> times.parse(layout.time(row), () -> layout.series(row)), Instant.EPOCH);
        List<Reading> readings = new ArrayList<>(layout.slots().size());
        for (Layout.Slot slot : layout.slots()) {
            String value = cell(row, slot.value());
            boolean good = codes.isGood(cell(row, slot.quality()));
            if (good && !codes.isNoValue(value)) {
                String sigmaCell = cell(row, slot.sigma());
                double sigma = codes.isNoValue(sigmaCell) ? Reading.NO_SIGMA : number(sigmaCell);
                readings.add(new Reading(time, feeder, slot.point().apply(row), value(value), sigma, true));
            } else if (!layout.isWide() || !value.isEmpty() || !good) {
                readings.add(Reading.of(time, feeder, slot.point().apply(row), Double.NaN)
                        .markedBad());
            }
        }
        if (ambiguity != null) {
            throw ambiguity;
        }
        Phase phase = Phase.parse(layout.phase(row));
        return readings.stream()
                .map(reading -> new PhaseReading(reading, phase))
                .toList();
    }

    private double value(String cell) {
        Double state = codes.state(cell);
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
}

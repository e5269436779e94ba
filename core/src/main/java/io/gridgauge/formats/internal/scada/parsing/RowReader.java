package io.gridgauge.formats.internal.scada.parsing;

import static io.gridgauge.formats.internal.table.Table.cell;

import io.gridgauge.formats.internal.scada.Role;
import io.gridgauge.formats.internal.scada.StatedUnits;
import io.gridgauge.formats.internal.scada.ValueCodes;
import io.gridgauge.formats.internal.scada.layout.ReadingLayout;
import io.gridgauge.formats.internal.scada.layout.ReadingLayout.Slot;
import io.gridgauge.formats.internal.scada.layout.SeriesMemory;
import io.gridgauge.formats.internal.table.Ambiguity;
import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.formats.internal.table.Numbers;
import io.gridgauge.formats.internal.table.Times;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Codes;
import io.gridgauge.readings.Metering;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns the cells of a row into its readings. */
final class RowReader {
    private static final Set<String> NOT_SET =
            Set.of("", "0", "00", "false", "f", "no", "n", "null", "falsch", "nein", "faux", "non", "falso", "nee");

    /** What the point map says of a point, and the unit that the file last gave it. */
    private final class Series {
        private final Point point;
        private final Optional<PointMap.Entry> entry;
        private final Metering metering;
        private final Codes mapCodes;
        private @Nullable String unit;
        private double factor = 1;

        Series(Point point) {
            this.point = point;
            entry = point instanceof Point.Tag tag ? points.find(tag.name()) : Optional.empty();
            metering = entry.map(points::metering).orElse(Metering.PLAIN);
            mapCodes = points.codes(point);
        }

        Optional<Quantity> quantity() {
            return point instanceof Point.Located at
                    ? Optional.of(at.quantity())
                    : entry.map(mapped -> mapped.point().quantity());
        }
    }

    private final ReadingLayout layout;
    private final PointMap points;
    private final ValueCodes codes;
    private final RowTimes times;
    private final Numbers numbers;
    private final @Nullable Duration step;
    private final char delimiter;
    private final ReadTally tally;
    private final Consumer<String> conflicts;
    private final SeriesMemory<Series> known = new SeriesMemory<>();
    private List<String> unitRow = List.of();
    private @Nullable Ambiguity ambiguity;

    /** {@code conflicts} hears where the file contradicts the settings, which skipping a row would not mend. */
    RowReader(
            ReadingLayout layout,
            ReadOptions options,
            Times times,
            Numbers numbers,
            char delimiter,
            ReadTally tally,
            Consumer<String> conflicts) {
        this.layout = layout;
        this.points = options.points();
        this.codes = options.profile().codes();
        this.times = new RowTimes(layout, times, conflicts);
        this.step = options.step();
        this.numbers = numbers;
        this.delimiter = delimiter;
        this.tally = tally;
        this.conflicts = conflicts;
    }

    /** Takes the units from a caption under the header, or a title such as "Unit: kWh" above it. */
    void takeUnitsFrom(List<String> caption) {
        List<String> units = caption.stream()
                .map(text -> text.substring(text.lastIndexOf(':') + 1))
                .map(text -> StatedUnits.isUnit(text) ? text.strip() : "")
                .toList();
        List<String> stated = units.stream().filter(unit -> !unit.isEmpty()).toList();
        boolean ofAll = stated.size() == 1
                && (!layout.hasColumnForEachTag() || layout.slots().size() == 1 || caption.size() == 1);
        if (!stated.isEmpty()) {
            unitRow = ofAll ? Collections.nCopies(layout.header().size(), stated.get(0)) : units;
        }
    }

    /**
     * All of the row's readings, or none.
     *
     * @throws Ambiguity only after every cell has had its chance to teach how the file is written
     */
    List<PhaseReading> read(List<String> row, String feeder) {
        ambiguity = null;
        times.moveTo(row);
        String phaseCell = layout.text(Role.PHASE, row);
        Phase phase = phaseCell.isEmpty() ? Phase.ALL : phase(phaseCell);
        List<PhaseReading> readings = new ArrayList<>(layout.slots().size());
        for (Slot slot : layout.slots()) {
            String value = slot.value(row);
            if (layout.isWide()
                    && value.isEmpty()
                    && slot.detail(Role.QUALITY, row).isEmpty()) {
                continue;
            }
            Series series = series(slot.point().apply(row));
            boolean good = isGood(slot, row, series);
            if (good && layout.isWide() && value.isEmpty()) {
                continue;
            }
            Instant time = orElse(
                    () -> times.of(series.point, series.metering, slot.values().get(0)), Instant.EPOCH);
            Reading reading = Reading.of(time, feeder, series.point, Double.NaN).markedBad();
            if (good && isValue(value, series)) {
                double factor = factor(slot, row, series);
                String sigma = slot.detail(Role.SIGMA, row);
                reading = new Reading(
                        time,
                        feeder,
                        series.point,
                        factor * value(value, series),
                        codes.isNoValue(sigma) ? Reading.NO_SIGMA : Math.abs(factor) * number(sigma),
                        true);
            }
            readings.add(new PhaseReading(reading, phase));
        }
        if (ambiguity != null) {
            throw ambiguity;
        }
        return readings;
    }

    private Series series(Point point) {
        Series series = known.get(point);
        if (series == null) {
            series = new Series(point);
            known.put(point, series);
        }
        return series;
    }

    private static Phase phase(String cell) {
        return switch (Cells.keyword(cell)) {
            case "", "abc", "total", "all", "l1l2l3" -> Phase.ALL;
            default -> Phase.parse(cell.endsWith(".0") ? cell.substring(0, cell.length() - 2) : cell);
        };
    }

    private boolean isGood(Slot slot, List<String> row, Series series) {
        for (int column : slot.columns(Role.QUALITY)) {
            String code = Cells.name(cell(row, column));
            if (!codes.isGood(code, series.mapCodes)) {
                tally.notRead(layout.header().get(column), code, codes.isUnknown(code));
                return false;
            }
        }
        for (int column : slot.columns(Role.INVALID)) {
            if (!NOT_SET.contains(Cells.keyword(cell(row, column)))) {
                tally.notRead(layout.header().get(column), cell(row, column), false);
                return false;
            }
        }
        return true;
    }

    private boolean isValue(String cell, Series series) {
        if (!codes.isNoValue(cell) || series.mapCodes.valueOf(cell).isPresent()) {
            return true;
        }
        if (!cell.isEmpty()) {
            tally.notRead("value", cell, false);
        }
        return false;
    }

    /** From the stated unit and scale to the unit that the point takes. */
    private double factor(Slot slot, List<String> row, Series series) {
        int column = slot.values().get(0);
        String unit = slot.detail(Role.UNIT, row);
        unit = !unit.isEmpty() ? unit : slot.unit().isEmpty() ? captionUnit(column, series) : slot.unit();
        if (series.unit == null) {
            tally.series(series.point, unit, times.givesOnlyEnd(column), checkedLength(series, column));
        }
        if (!unit.equals(series.unit)) {
            changeUnit(series, Cells.name(unit));
        }
        String scale = layout.text(Role.SCALE, row);
        return scale.isEmpty() ? series.factor : series.factor * number(scale);
    }

    /** Above a column of several quantities, a unit is of those that it can be of. */
    private String captionUnit(int column, Series series) {
        String unit = cell(unitRow, column);
        boolean ofAnother = !unit.isEmpty()
                && layout.has(Role.QUANTITY)
                && !StatedUnits.quantityIn(unit)
                        .map(Quantity::dimension)
                        .equals(series.quantity().map(Quantity::dimension));
        return ofAnother ? "" : unit;
    }

    private void changeUnit(Series series, String unit) {
        try {
            series.factor = StatedUnits.factor(unit, series.point, points);
        } catch (InputException contradiction) {
            conflicts.accept(contradiction.getMessage()
                    + (layout.has(Role.UNIT) ? ". If the file is wrong, --ignore-column sets its units aside" : ""));
        }
        boolean converted = series.point instanceof Point.Located
                || series.entry.filter(mapped -> Math.abs(mapped.scale()) == 1).isPresent();
        boolean matters = series.entry.isPresent() || points.size() == 0;
        String before = series.unit == null ? "" : series.unit;
        if (!converted
                && matters
                && !before.isEmpty()
                && !unit.isEmpty()
                && !StatedUnits.quantityIn(before).equals(StatedUnits.quantityIn(unit))) {
            conflicts.accept(series.point + " is stated in both " + Cells.quoted(before) + " and " + Cells.quoted(unit)
                    + "; to make a tag of each, name the column of units with --column channel=NAME");
        }
        series.unit = unit;
    }

    /** The length of a series' first interval, if the file gives it; an energy must have the same in the map. */
    private @Nullable Duration checkedLength(Series series, int column) {
        Duration length;
        try {
            length = times.length(column);
        } catch (InputException | Ambiguity unreadable) {
            return null;
        }
        boolean energy = series.quantity().filter(Quantity::isEnergy).isPresent();
        Duration taken = series.metering.interval().orElse(energy ? step : null);
        // Some systems end an interval at 00:14:59.
        if (length != null
                && taken != null
                && !series.metering.isRegister()
                && taken.minus(length).abs().toSeconds() > 1) {
            conflicts.accept(
                    series.point + " has an interval of " + length.toSeconds() + "s here, but would be read as of "
                            + taken.toSeconds() + "s; give it that interval in the point map");
        }
        return length;
    }

    private double value(String cell, Series series) {
        Double state = codes.state(cell);
        if (state == null && Character.isDigit(cell.charAt(cell.length() - 1))) {
            return number(cell);
        }
        OptionalDouble mapped = series.mapCodes.valueOf(Cells.name(cell));
        if (mapped.isPresent()) {
            return mapped.getAsDouble();
        }
        boolean ofSwitch = series.quantity().map(Quantity::isTopology).orElse(true);
        if (state != null && (ofSwitch || codes.isStated(cell))) {
            return ofSwitch && (state == 0 || state == 1) ? series.mapCodes.valueOf(state == 1) : state;
        }
        try {
            return number(cell);
        } catch (InputException notANumber) {
            throw new InputException(notANumber.getMessage() + "; --no-value " + Cells.quoted(cell) + " takes it as not"
                    + " read, --state WORD=N as a number, and --skip-bad-rows goes on without the row");
        }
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

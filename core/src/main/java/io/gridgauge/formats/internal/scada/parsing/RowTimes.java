package io.gridgauge.formats.internal.scada.parsing;

import io.gridgauge.formats.internal.scada.layout.ReadingLayout;
import io.gridgauge.formats.internal.scada.layout.SeriesMemory;
import io.gridgauge.formats.internal.scada.layout.TimeColumns;
import io.gridgauge.formats.internal.table.Times;
import io.gridgauge.readings.Metering;
import io.gridgauge.readings.Point;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives a reading the time that its point expects: the interval's end if the point map says so, or else its start. Where
 * a file has only the end, that is the interval's last millisecond, which the estimator takes as an end without a map.
 */
final class RowTimes {
    private final ReadingLayout layout;
    private final TimeColumns columns;
    private final Times times;
    private final Consumer<String> conflicts;
    private final SeriesMemory<String> dayBySeries = new SeriesMemory<>();

    /** A row's time is read once, as a repeated hour moves on with each reading of it. */
    private final Map<String, Instant> ofRow = new HashMap<>();

    private List<String> row = List.of();
    private boolean dayIsOver;

    RowTimes(ReadingLayout layout, Times times, Consumer<String> conflicts) {
        this.layout = layout;
        this.columns = layout.time();
        this.times = times;
        this.conflicts = conflicts;
    }

    void moveTo(List<String> next) {
        row = next;
        ofRow.clear();
        if (columns.hasBareEnds()) {
            dayIsOver = columns.day(row).equals(dayBySeries.get(layout.series(row)));
            dayBySeries.put(layout.series(row), columns.dayInProgress(row));
        }
    }

    /** Whether the row says only when the interval of this column's value ends. */
    boolean givesOnlyEnd(int valueColumn) {
        return columns.start(row, valueColumn) == null;
    }

    Instant of(Point point, Metering metering, int valueColumn) {
        String start = columns.start(row, valueColumn);
        boolean wantsEnd = metering.stampedAtEnd() || metering.isRegister();
        String end = start == null || wantsEnd ? columns.end(row, valueColumn, dayIsOver) : null;
        if (end != null) {
            return parse(end, "end").minusMillis(wantsEnd ? 0 : 1);
        }
        if (metering.stampedAtEnd() && columns.startIsStated()) {
            conflicts.accept(point + " has stamp=end in the point map, but the file gives its intervals' starts");
        }
        return parse(Objects.requireNonNull(start), "");
    }

    /** The time from the row's start to its end, if it has both. */
    @Nullable
    Duration length(int valueColumn) {
        String start = columns.start(row, valueColumn);
        String end = columns.end(row, valueColumn, dayIsOver);
        return start == null || end == null ? null : Duration.between(parse(start, ""), parse(end, "end"));
    }

    private Instant parse(String text, String kind) {
        String key = kind.isEmpty() ? text : kind + text;
        Instant time = ofRow.get(key);
        if (time == null) {
            time = times.parse(text, columns.zone(row), () -> kind + layout.series(row));
            ofRow.put(key, time);
        }
        return time;
    }
}

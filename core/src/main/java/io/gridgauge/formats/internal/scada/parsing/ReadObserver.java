package io.gridgauge.formats.internal.scada.parsing;

import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Point;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hears what is worth telling the user while a file is read. What it hears may be repeated by a second pass. */
public interface ReadObserver {
    ReadObserver SILENT = new ReadObserver() {};

    /**
     * What a file itself says of a series.
     *
     * @param unit empty if it states none
     * @param stampedAtEnd whether it gives only the ends of intervals
     * @param interval the length of the first, if it gives both ends
     */
    record Stated(
            String unit, boolean stampedAtEnd, @Nullable Duration interval) {}

    /** Something was skipped or assumed. */
    default void notice(String message) {}

    /** The file contradicts the settings, or has a column that may matter. Unless this throws, reading goes on. */
    default void conflict(String place, String message) {
        throw new InputException(place + ": " + message);
    }

    /** A table's headings, and how each was understood. */
    default void columns(String origin, List<String> headings, List<String> uses) {}

    /** A point has had its first value. */
    default void series(Point point, Stated stated) {}

    /** So many of the file's bytes have been parsed. The count starts again if the file needs a second pass. */
    default void parsed(long bytes, long ofBytes) {}

    /** So many of the sorted readings have been handed on. */
    default void delivered(long readings, long ofReadings) {}
}

package io.gridgauge.formats.internal.table;

import java.nio.charset.Charset;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file. Whatever is null is taken from the file itself.
 *
 * @param encoding of a file that has no byte-order mark
 * @param zone of the times that name none
 * @param timeFormat a {@link java.time.format.DateTimeFormatter} pattern, {@code epoch-s} or {@code epoch-ms}
 */
public record Dialect(
        @Nullable Charset encoding,
        @Nullable DecimalMark decimalMark,
        @Nullable ZoneId zone,
        @Nullable DateOrder dateOrder,
        @Nullable RepeatedHour repeatedHour,
        @Nullable String timeFormat) {

    public static final Dialect DETECT = new Dialect(null, null, null, null, null, null);

    /** What parts a number's whole from its fraction. */
    public enum DecimalMark {
        POINT,
        COMMA
    }

    /** The order of day, month and year in a date that is all numbers. */
    public enum DateOrder {
        DMY,
        MDY,
        YMD
    }

    /** Which instant a local time means in the hour that is repeated when the clocks go back. */
    public enum RepeatedHour {
        FIRST,
        SECOND,
        /** The first, until a point's time stops rising from one row to the next. */
        SEQUENCE
    }
}

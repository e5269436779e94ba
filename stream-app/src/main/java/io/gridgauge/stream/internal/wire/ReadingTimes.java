package io.gridgauge.stream.internal.wire;

import io.gridgauge.formats.internal.table.Ambiguity;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.formats.internal.table.Times;
import io.gridgauge.grid.InputException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;

/** The time of a live reading. One without an offset is read only where a profile gives the zone. */
final class ReadingTimes {
    /** Read as seconds, this would be the year 5138; as milliseconds it is 1973. So the size tells the unit. */
    private static final double MAX_EPOCH_SECONDS = 1e11;

    private ReadingTimes() {}

    static Instant parse(String text, Dialect dialect) {
        boolean isNumber = ReadingFields.NUMBER.matcher(text).matches();
        try {
            if (!isNumber) {
                return withOffset(text);
            }
            if (dialect.timeFormat() == null) {
                return epoch(Double.parseDouble(text));
            }
        } catch (DateTimeException | ArithmeticException e) {
            if (isNumber || dialect.zone() == null) {
                throw new InputException(
                        "'time' must be an epoch number, or ISO 8601 with an offset such as"
                                + " 2025-06-02T00:00:00Z, not '" + text + "'",
                        e);
            }
        }
        try {
            return new Times(dialect).parse(text, () -> "").truncatedTo(ChronoUnit.MILLIS);
        } catch (Ambiguity e) {
            throw new InputException(String.valueOf(e.getMessage()), e);
        }
    }

    static boolean isReadable(String text, Dialect dialect) {
        try {
            parse(text, dialect);
            return true;
        } catch (InputException e) {
            return false;
        }
    }

    private static Instant withOffset(String text) {
        String iso = text.replace(' ', 'T').replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2");
        return Instant.ofEpochMilli(OffsetDateTime.parse(iso).toInstant().toEpochMilli());
    }

    private static Instant epoch(double number) {
        double seconds = number;
        for (int finerUnits = 3; finerUnits > 0 && seconds >= MAX_EPOCH_SECONDS; finerUnits--) {
            seconds /= 1000;
        }
        if (!(seconds >= 0 && seconds < MAX_EPOCH_SECONDS)) {
            throw new DateTimeException("out of range");
        }
        return Instant.ofEpochMilli(Math.floorDiv(Math.round(seconds * 1e6), 1000));
    }
}

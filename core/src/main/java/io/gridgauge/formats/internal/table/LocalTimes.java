package io.gridgauge.formats.internal.table;

import io.gridgauge.formats.internal.table.Dialect.RepeatedHour;
import io.gridgauge.grid.InputException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Places wall-clock times on the time line, through the changes of daylight saving time. */
final class LocalTimes {
    private static final int MAX_SERIES = 200_000;

    private final @Nullable RepeatedHour rule;

    /** Each series' last instant within the repeated hour that is being read. */
    private final Map<String, Instant> lastInOverlap = new HashMap<>();

    private @Nullable ZoneOffsetTransition overlap;

    LocalTimes(@Nullable RepeatedHour rule) {
        this.rule = rule;
    }

    static boolean isRepeated(LocalDateTime time, ZoneId zone) {
        return zone.getRules().getValidOffsets(time).size() > 1;
    }

    /** The instant of a time in the row of this series, such as a tag. */
    Instant resolve(LocalDateTime time, ZoneId zone, Supplier<String> series) {
        ZoneOffsetTransition change = zone.getRules().getTransition(time);
        if (change == null) {
            return time.atZone(zone).toInstant();
        }
        if (change.isGap()) {
            throw new InputException(time + " does not exist in " + zone + ", where the clocks skip it; if the source"
                    + " keeps standard time all year, use --zone " + change.getOffsetBefore());
        }
        if (rule == null) {
            throw new InputException(time + " occurs twice in " + zone + ", as the clocks go back; say which is meant"
                    + " with --repeated-hour first, second or sequence (the rows run forward in time)");
        }
        Instant first = time.toInstant(change.getOffsetBefore());
        Instant second = time.toInstant(change.getOffsetAfter());
        return switch (rule) {
            case FIRST -> first;
            case SECOND -> second;
            case SEQUENCE -> {
                if (!change.equals(overlap) || lastInOverlap.size() > MAX_SERIES) {
                    overlap = change;
                    lastInOverlap.clear();
                }
                yield lastInOverlap.merge(series.get(), first, (last, next) -> next.isAfter(last) ? next : second);
            }
        };
    }
}

package io.gridgauge.formats.internal.scada.parsing;

import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.readings.PointMap;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How to read a file of readings.
 *
 * @param points unless empty, says which columns of a wide table are read; tags are resolved later
 * @param onlyFeeder the one feeder whose rows are wanted, or null for all
 * @param defaultFeeder the feeder of rows that name none; if null, they are errors
 * @param skipBadRows whether a row that cannot be read is noted and skipped, and not an error
 * @param step the interval of an energy for which the point map gives none, if it is known
 * @param sensorsByPhase whether a power-grid-model file's sensors are read for a multi-phase network
 */
public record ReadOptions(
        SourceProfile profile,
        PointMap points,
        @Nullable String onlyFeeder,
        @Nullable String defaultFeeder,
        boolean skipBadRows,
        @Nullable Duration step,
        boolean sensorsByPhase) {

    public static final ReadOptions DEFAULTS = of(SourceProfile.DEFAULTS, PointMap.EMPTY, null);

    /** For all the rows of all feeders. */
    public static ReadOptions of(SourceProfile profile, PointMap points, @Nullable String defaultFeeder) {
        return new ReadOptions(profile, points, null, defaultFeeder, false, null, false);
    }

    Dialect dialect() {
        return profile.dialect();
    }
}

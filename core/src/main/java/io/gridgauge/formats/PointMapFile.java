package io.gridgauge.formats;

import io.gridgauge.formats.internal.scada.PointMapParser;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.readings.PointMap;
import java.nio.file.Path;

/**
 * Reads a point map from CSV, with the columns {@code tag} and {@code quantity}, and as needed {@code bus}, {@code
 * branch}, {@code scale}, {@code offset}, {@code sign}, {@code sigma}, {@code hold} and those of
 * {@link io.gridgauge.readings.Metering}.
 */
public final class PointMapFile {
    private PointMapFile() {}

    /**
     * The map in a file.
     *
     * @throws io.gridgauge.grid.InputException naming the line that cannot be read
     */
    public static PointMap read(Path file) {
        return PointMapParser.read(file, Dialect.DETECT);
    }
}

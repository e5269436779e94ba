package io.gridgauge.formats;

import io.gridgauge.readings.PointMap;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a point map from a CSV file. */
public final class PointMapFile {
    private PointMapFile() {}

    public static PointMap read(Path file) {
        try {
            return PointMap.fromText(Files.readString(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

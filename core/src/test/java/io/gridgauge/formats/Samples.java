package io.gridgauge.formats;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The network files that were written for the tests. */
final class Samples {
    private Samples() {}

    static Path path(String name) {
        return Path.of("src/test/resources/io/gridgauge/formats", name);
    }

    static String text(String name) {
        try {
            return Files.readString(path(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

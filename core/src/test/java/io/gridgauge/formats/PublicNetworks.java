package io.gridgauge.formats;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Public networks with other tools' results, which are optional and kept outside the project. */
final class PublicNetworks {
    private static final Path FOLDER = Path.of("../../shared/data/networks");

    private PublicNetworks() {}

    /** Skips the test if the file is absent. */
    static Path file(String name) {
        Path file = FOLDER.resolve(name);
        assumeTrue(Files.exists(file), "the public data is absent: " + file);
        return file;
    }
}

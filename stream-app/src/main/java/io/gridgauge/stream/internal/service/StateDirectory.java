package io.gridgauge.stream.internal.service;

import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.kafka.common.utils.Utils;

/** Where an instance keeps its local copy of the changelog. A temporary one is deleted on closing. */
record StateDirectory(Path path, boolean temporary) implements AutoCloseable {
    static StateDirectory open(Optional<Path> chosen) throws IOException {
        if (chosen.isEmpty()) {
            return new StateDirectory(Files.createTempDirectory("gridgauge-state"), true);
        }
        Path path = chosen.get();
        try {
            Files.createDirectories(path);
        } catch (IOException e) {
            throw new InputException(Option.STATE_DIR.key() + ": cannot make the directory " + path, e);
        }
        if (!Files.isWritable(path)) {
            throw new InputException(Option.STATE_DIR.key() + ": cannot write to " + path);
        }
        return new StateDirectory(path, false);
    }

    @Override
    public void close() throws IOException {
        if (temporary) {
            Utils.delete(path.toFile());
        }
    }
}

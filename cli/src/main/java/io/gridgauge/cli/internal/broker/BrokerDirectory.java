package io.gridgauge.cli.internal.broker;

import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;

/** Checks a directory before Kafka has it, since Kafka answers a wrong one by halting the JVM. */
final class BrokerDirectory {
    private BrokerDirectory() {}

    static boolean isFormatted(Path directory) {
        return Files.exists(directory.resolve("meta.properties"));
    }

    /** Creates the directory if need be. It must be empty, or a stopped broker's. */
    static void requireUsable(Path directory) {
        try (Stream<Path> files = Files.list(Files.createDirectories(directory))) {
            if (isFormatted(directory)) {
                requireUnlocked(directory);
            } else if (files.findAny().isPresent()) {
                throw new InputException(directory + " holds other files; give the broker a directory of its own");
            }
        } catch (IOException e) {
            throw new InputException(directory + " cannot be used as the broker's directory", e);
        }
    }

    private static void requireUnlocked(Path directory) throws IOException {
        String taken = directory + " is in use by another broker";
        try (FileChannel lock =
                FileChannel.open(directory.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            if (lock.tryLock() == null) {
                throw new InputException(taken);
            }
        } catch (OverlappingFileLockException e) {
            throw new InputException(taken, e);
        }
    }
}

package io.gridgauge.cli.internal.broker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.utils.Utils;

/** One broker for all the tests of a JVM, started on first use. Tests keep apart by their topic prefixes. */
public final class SharedBroker {
    private static final AtomicInteger PREFIXES = new AtomicInteger();
    private static final Map<String, String> QUICK_COMPACTION = Map.of("log.cleaner.backoff.ms", "200");
    private static EmbeddedBroker broker;

    private SharedBroker() {}

    public static synchronized String bootstrap() {
        if (broker == null) {
            try {
                Path directory = Files.createTempDirectory("gridgauge-broker");
                broker = EmbeddedBroker.start(0, directory, QUICK_COMPACTION);
                Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(directory)));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return broker.bootstrap();
    }

    /** A topic prefix that no other test has. */
    public static String uniquePrefix() {
        return "test" + PREFIXES.incrementAndGet();
    }

    private static void stop(Path directory) {
        broker.close();
        try {
            Utils.delete(directory.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

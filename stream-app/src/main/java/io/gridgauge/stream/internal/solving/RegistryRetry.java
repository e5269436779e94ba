package io.gridgauge.stream.internal.solving;

import io.gridgauge.schemas.RegistryUnavailableException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Waits out a schema registry's outage, which is never a record's fault. Thread-safe. */
public final class RegistryRetry implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RegistryRetry.class);
    private static final long PAUSE_MS = 1_000;

    private final CountDownLatch closed = new CountDownLatch(1);
    private final Map<Thread, String> waiting = new ConcurrentHashMap<>();

    /** Repeats the call until the registry answers, or until this is closed. */
    public <T> T call(Supplier<T> call) {
        try {
            while (true) {
                try {
                    return call.get();
                } catch (RegistryUnavailableException e) {
                    pause(e);
                }
            }
        } finally {
            waiting.remove(Thread.currentThread());
        }
    }

    /** What is wrong with the registry, while a call waits for it. */
    public Optional<String> outage() {
        return waiting.values().stream().findAny();
    }

    @Override
    public void close() {
        closed.countDown();
    }

    private void pause(RegistryUnavailableException failure) {
        if (waiting.isEmpty()) {
            LOG.warn("Waiting for the schema registry: {}", failure.getMessage());
        }
        waiting.put(Thread.currentThread(), String.valueOf(failure.getMessage()));
        try {
            if (closed.await(PAUSE_MS, TimeUnit.MILLISECONDS)) {
                throw failure;
            }
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}

package io.gridgauge.stream.internal.service;

import io.gridgauge.stream.internal.solving.DaemonThreads;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats an instance's small background tasks, each on a thread of its own, since some wait for the network. */
final class Housekeeping implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Housekeeping.class);
    private static final long INTERVAL_MS = 1_000;

    private final ExecutorService threads = Executors.newCachedThreadPool(new DaemonThreads("housekeeping"));

    /** Runs the task now and then once a second, whether it fails or not. The action completes "cannot ...". */
    void repeat(String action, Runnable task) {
        threads.execute(() -> {
            boolean failing = false;
            try {
                while (true) {
                    failing = !attempt(action, task, failing);
                    Thread.sleep(INTERVAL_MS);
                }
            } catch (InterruptedException closing) {
                LOG.debug("No longer trying to {}", action);
            }
        });
    }

    @Override
    public void close() {
        threads.shutdownNow();
        try {
            threads.awaitTermination(INTERVAL_MS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean attempt(String action, Runnable task, boolean failing) {
        try {
            task.run();
            return true;
        } catch (RuntimeException e) {
            if (!failing && !threads.isShutdown()) {
                LOG.warn("Cannot {}: {}", action, e.getMessage());
            }
            return false;
        }
    }
}

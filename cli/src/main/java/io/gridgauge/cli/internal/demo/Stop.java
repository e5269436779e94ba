package io.gridgauge.cli.internal.demo;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into a flag, and holds the JVM's exit until this is closed. */
public final class Stop implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 60;

    private final CountDownLatch closed = new CountDownLatch(1);
    private volatile boolean requested;

    public Stop() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::requestAndWait, "gridgauge-stop"));
    }

    public boolean isRequested() {
        return requested;
    }

    @Override
    public void close() {
        closed.countDown();
    }

    private void requestAndWait() {
        requested = true;
        try {
            if (!closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                System.err.println("gridgauge: gave up waiting for a clean stop");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

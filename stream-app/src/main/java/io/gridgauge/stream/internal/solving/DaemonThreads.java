package io.gridgauge.stream.internal.solving;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes numbered threads that do not keep the JVM alive. */
public final class DaemonThreads implements ThreadFactory {
    private final String purpose;
    private final AtomicInteger created = new AtomicInteger();

    public DaemonThreads(String purpose) {
        this.purpose = purpose;
    }

    @Override
    public Thread newThread(Runnable task) {
        Thread thread = new Thread(task, "gridgauge-" + purpose + "-" + created.incrementAndGet());
        thread.setDaemon(true);
        return thread;
    }
}

package io.gridgauge.stream.internal.solving;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * A fixed number of solver threads, and one more for each job that is running long. Slow feeders then share the
 * processors with the others instead of standing in front of them.
 */
public final class SolverPool implements Executor, AutoCloseable {
    /** Each running job has its feeder's working memory in use, so there must be a bound. */
    private static final int MAX_EXTRA_THREADS = 32;

    private static final long LONG_JOB_NANOS = Duration.ofMillis(500).toNanos();
    private static final long CHECK_INTERVAL_MS = 250;

    private final int threads;
    private final Map<Thread, Long> startNanos = new ConcurrentHashMap<>();
    private final ThreadPoolExecutor pool;
    private final ScheduledExecutorService watchdog =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("solver-watchdog"));

    @SuppressWarnings("FutureReturnValueIgnored") // Resizing cannot fail, and ends with the watchdog.
    public SolverPool(int threads) {
        this.threads = threads;
        pool = new ThreadPoolExecutor(
                threads,
                threads,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                new DaemonThreads("solver"),
                new ThreadPoolExecutor.DiscardPolicy());
        watchdog.scheduleWithFixedDelay(this::resize, CHECK_INTERVAL_MS, CHECK_INTERVAL_MS, TimeUnit.MILLISECONDS);
    }

    @Override
    public void execute(Runnable job) {
        pool.execute(() -> {
            startNanos.put(Thread.currentThread(), System.nanoTime());
            try {
                job.run();
            } finally {
                startNanos.remove(Thread.currentThread());
            }
        });
    }

    /** Does not wait: what was not published is still in the journals. */
    @Override
    public void close() {
        watchdog.shutdownNow();
        pool.shutdownNow();
    }

    private void resize() {
        long now = System.nanoTime();
        long longJobs = startNanos.values().stream()
                .filter(start -> now - start > LONG_JOB_NANOS)
                .count();
        int size = threads + (int) Math.min(longJobs, MAX_EXTRA_THREADS);
        if (size > pool.getCorePoolSize()) {
            pool.setMaximumPoolSize(size);
            pool.setCorePoolSize(size);
        } else if (size < pool.getCorePoolSize()) {
            pool.setCorePoolSize(size);
            pool.setMaximumPoolSize(size);
        }
    }
}

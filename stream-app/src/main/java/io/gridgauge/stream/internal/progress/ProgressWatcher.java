package io.gridgauge.stream.internal.progress;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks at the broker's offsets twice a second, on a thread of its own. */
public final class ProgressWatcher implements InputProgress, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ProgressWatcher.class);
    private static final long INTERVAL_MS = 500;
    private static final long PROBE_AFTER_MS = 2_000;
    /** A slower answer means that producers were probably kept waiting too. */
    private static final long SLOW_ANSWER_MS = 2_000;

    /** A task that fails over and over is closed for most of the time, and must still count as stuck. */
    private static final long STILL_OURS_MS = 60_000;

    private final Watermarks watermarks = new Watermarks();
    private final Map<TopicPartition, Integer> ownPartitions = new ConcurrentHashMap<>();
    private final Map<TopicPartition, Long> releasedAtMs = new ConcurrentHashMap<>();
    private final OffsetReader reader;
    private final Thread thread = new Thread(this::watch, "gridgauge-progress");
    private volatile @Nullable String failure = "no answer yet";

    /** Watches {@code group}, which reads {@code inputTopics} and passes their records on through {@code routedTopic}. */
    public ProgressWatcher(Map<String, Object> client, String group, List<String> inputTopics, String routedTopic) {
        reader = new OffsetReader(client, group, inputTopics, routedTopic);
    }

    public void start() {
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public boolean caughtUp(int partition, long fromMs, long quietMs) {
        return watermarks.caughtUp(partition, fromMs, quietMs);
    }

    @Override
    public void reading(TopicPartition partition) {
        ownPartitions.merge(partition, 1, Integer::sum);
    }

    @Override
    public void released(TopicPartition partition) {
        releasedAtMs.put(partition, System.currentTimeMillis());
        ownPartitions.computeIfPresent(partition, (key, readers) -> readers == 1 ? null : readers - 1);
    }

    /** Why the last look at the broker failed; empty if it succeeded. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    /** A partition of this instance that has had records waiting, and none committed, for longer than the limit. */
    public Optional<TopicPartition> stalled(Duration limit) {
        releasedAtMs.values().removeIf(timeMs -> System.currentTimeMillis() - timeMs > STILL_OURS_MS);
        return Stream.concat(ownPartitions.keySet().stream(), releasedAtMs.keySet().stream())
                .filter(partition -> stalledFor(partition, limit.toMillis()))
                .findAny();
    }

    /** An input partition that a producer's open transaction has blocked for longer than the limit. */
    public Optional<TopicPartition> blocked(Duration limit) {
        return watermarks.blockedSince(System.currentTimeMillis() - limit.toMillis());
    }

    @Override
    public void close() {
        thread.interrupt();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        reader.close();
    }

    private void watch() {
        try {
            while (true) {
                look();
                Thread.sleep(INTERVAL_MS);
            }
        } catch (InterruptedException | InterruptException closing) {
            LOG.debug("Stopped watching offsets");
        }
    }

    private void look() throws InterruptedException {
        try {
            long startMs = System.currentTimeMillis();
            Offsets offsets = reader.read();
            if (System.currentTimeMillis() - startMs > SLOW_ANSWER_MS) {
                watermarks.interrupted();
            } else {
                watermarks.observe(startMs, offsets);
            }
            failure = null;
            Stream.concat(offsets.inputEnds().keySet().stream(), offsets.routedEnds().keySet().stream())
                    .filter(partition -> stalledFor(partition, PROBE_AFTER_MS))
                    .forEach(partition ->
                            reader.skipEmpty(partition, offsets.consumed().getOrDefault(partition, 0L)));
        } catch (InterruptException closing) {
            throw closing;
        } catch (ExecutionException | TimeoutException | KafkaException e) {
            String cause = String.valueOf(e.getCause() == null ? e : e.getCause());
            if (failure == null) {
                LOG.warn("Cannot read offsets, so no feeder counts as idle: {}", cause);
            }
            failure = cause;
            watermarks.interrupted();
        }
    }

    private boolean stalledFor(TopicPartition partition, long durationMs) {
        long nowMs = System.currentTimeMillis();
        return nowMs - watermarks.stalledSinceMs(partition).orElse(nowMs) > durationMs;
    }
}

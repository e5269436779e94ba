package io.gridgauge.stream.internal.service;

import io.gridgauge.stream.internal.store.StoredStateException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.apache.kafka.streams.errors.TaskAssignmentException;
import org.jspecify.annotations.Nullable;

/** Replaces a stream thread that died of something passing, and stops the instance for what needs an operator. */
final class Supervisor implements StreamsUncaughtExceptionHandler, KafkaStreams.StateListener {
    private static final Duration REPLACEMENT_PAUSE = Duration.ofSeconds(1);
    private static final List<Class<? extends Throwable>> LASTING = List.of(
            Error.class,
            AuthenticationException.class,
            AuthorizationException.class,
            ConfigException.class,
            FencedInstanceIdException.class,
            InvalidConfigurationException.class,
            InvalidReplicationFactorException.class,
            PolicyViolationException.class,
            RecordTooLargeException.class,
            MissingSourceTopicException.class,
            StoredStateException.class,
            TaskAssignmentException.class,
            UnsupportedVersionException.class);

    /** Threads that die less than this apart are taken to die of one cause. */
    private static final Duration RECOVERY_TIME = Duration.ofSeconds(30);

    /**
     * Stream threads that died one after another.
     *
     * @param cause of the latest death
     */
    private record Deaths(int count, long firstNanos, long lastNanos, Throwable cause) {
        boolean areOver() {
            return System.nanoTime() - lastNanos > RECOVERY_TIME.toNanos();
        }
    }

    private volatile @Nullable Deaths deaths;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private volatile @Nullable Throwable failure;

    @Override
    public StreamThreadExceptionResponse handle(Throwable thrown) {
        Optional<Throwable> lasting = Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
                .filter(cause -> LASTING.stream().anyMatch(kind -> kind.isInstance(cause)))
                .findFirst();
        if (lasting.isPresent()) {
            failure = lasting.get();
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        }
        countDeath(thrown);
        try {
            awaitStop(REPLACEMENT_PAUSE);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return StreamThreadExceptionResponse.REPLACE_THREAD;
    }

    @Override
    public void onChange(KafkaStreams.State state, KafkaStreams.State before) {
        if (state.hasCompletedShutdown()) {
            stopped.countDown();
        }
    }

    /** Whether Kafka Streams stopped within the time. */
    boolean awaitStop(Duration timeout) throws InterruptedException {
        return stopped.await(timeout.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** The cause, if stream threads keep dying and have done so for at least this long. */
    Optional<String> failingFor(Duration duration) {
        return Optional.ofNullable(deaths)
                .filter(run ->
                        run.count() > 1 && !run.areOver() && run.lastNanos() - run.firstNanos() >= duration.toNanos())
                .map(run -> "stream threads have died " + run.count() + " times in a row, the last of "
                        + rootOf(run.cause()));
    }

    /** Why the instance stopped, unless it was asked to. */
    Optional<Throwable> failure() {
        return Optional.ofNullable(failure);
    }

    private synchronized void countDeath(Throwable cause) {
        long now = System.nanoTime();
        Deaths before = deaths;
        deaths = before == null || before.areOver()
                ? new Deaths(1, now, now, cause)
                : new Deaths(before.count() + 1, before.firstNanos(), now, cause);
    }

    private static Throwable rootOf(Throwable thrown) {
        return thrown.getCause() == null ? thrown : rootOf(thrown.getCause());
    }
}

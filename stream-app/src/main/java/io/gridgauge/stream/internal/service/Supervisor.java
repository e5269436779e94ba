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
            MissingSourceTopicException.class,
            StoredStateException.class,
            TaskAssignmentException.class,
            UnsupportedVersionException.class);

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

    /** Why the instance stopped, unless it was asked to. */
    Optional<Throwable> failure() {
        return Optional.ofNullable(failure);
    }
}

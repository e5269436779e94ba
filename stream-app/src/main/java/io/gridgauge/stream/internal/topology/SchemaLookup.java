package io.gridgauge.stream.internal.topology;

import io.gridgauge.schemas.RegistryUnavailableException;
import io.gridgauge.stream.internal.solving.DaemonThreads;
import io.gridgauge.stream.internal.wire.Wire;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Asks the schema registry about writers' schemas on a thread of its own, so that a stream thread never waits out an
 * outage. Thread-safe.
 */
public final class SchemaLookup implements AutoCloseable {
    private static final int HEADER_BYTES = 5;
    private static final long FIRST_WAIT_MS = 2_000;
    private static final long RETRY_NANOS = Duration.ofMillis(400).toNanos();

    /** Any record that starts with a zero byte seems to name a schema. */
    private static final int MAX_IDS = 1_000;

    private record Attempt(CompletableFuture<?> answer, long startNanos) {
        boolean succeeded() {
            return answer.isDone() && !answer.isCompletedExceptionally();
        }

        boolean isDueAgain() {
            return answer.isCompletedExceptionally() && System.nanoTime() - startNanos > RETRY_NANOS;
        }
    }

    private final Wire wire;
    private final Map<Integer, Attempt> attempts = new LinkedHashMap<>(16, 0.75f, true);
    private final ExecutorService thread = Executors.newSingleThreadExecutor(new DaemonThreads("schemas"));
    private volatile @Nullable String failure;

    public SchemaLookup(Wire wire) {
        this.wire = wire;
    }

    /** Why the latest question went unanswered; empty if it was answered. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    /**
     * Whether the value needs no registry, or the registry has answered for its schema. If not, it is asked. This waits
     * briefly for the answer, unless the registry is known to be out.
     */
    boolean isAnswered(byte @Nullable [] value) {
        if (value == null || value.length < HEADER_BYTES || value[0] != 0) {
            return true;
        }
        Attempt attempt = attemptFor(value);
        if (failure == null && !attempt.answer().isDone()) {
            try {
                attempt.answer().get(FIRST_WAIT_MS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                failure = "it has not answered within " + FIRST_WAIT_MS + " ms";
            } catch (ExecutionException | CancellationException e) {
                return false;
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
        return attempt.succeeded();
    }

    /** Notes that the registry failed after all, as it can for an id that it had disowned. */
    synchronized void failed(byte[] value, RegistryUnavailableException cause) {
        attempts.put(idOf(value), new Attempt(CompletableFuture.failedFuture(cause), System.nanoTime()));
        failure = cause.getMessage();
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private synchronized Attempt attemptFor(byte[] value) {
        Attempt attempt = attempts.get(idOf(value));
        if (attempt == null || attempt.isDueAgain()) {
            byte[] header = Arrays.copyOf(value, HEADER_BYTES);
            attempt = new Attempt(CompletableFuture.runAsync(() -> ask(header), thread), System.nanoTime());
            attempts.put(idOf(value), attempt);
        }
        if (attempts.size() > MAX_IDS) {
            Iterator<Attempt> leastRecent = attempts.values().iterator();
            leastRecent.next().answer().cancel(false);
            leastRecent.remove();
        }
        return attempt;
    }

    /** Decoding a bare header fetches its schema, which the codec then keeps. */
    private void ask(byte[] header) {
        try {
            wire.decodeReadings(header);
            failure = null;
        } catch (RegistryUnavailableException e) {
            failure = e.getMessage();
            throw e;
        }
    }

    private static int idOf(byte[] value) {
        return ByteBuffer.wrap(value).getInt(1);
    }
}

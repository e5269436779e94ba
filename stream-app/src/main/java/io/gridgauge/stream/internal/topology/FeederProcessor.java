package io.gridgauge.stream.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.stream.internal.solving.LastStepLookup;
import io.gridgauge.stream.internal.solving.OutputEncoder;
import io.gridgauge.stream.internal.solving.OutputRecord;
import io.gridgauge.stream.internal.store.FeederStore;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.store.Journal;
import io.gridgauge.stream.internal.topology.ReorderBuffer.HeldInput;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * One partition's feeders. An input goes through its feeder's {@link ReorderBuffer} into the journal, from which the
 * {@link FeederExecutor} takes it to a solver. All that depends on the wall clock is decided here, before the journal,
 * and so is the same on every replay.
 */
final class FeederProcessor implements Processor<byte[], byte[], byte[], OutputRecord> {
    /** Each costs heap, and anyone who may write readings can invent ids. */
    static final int MAX_UNREGISTERED_FEEDERS = 10_000;

    private static final Duration SWEEP_INTERVAL = Duration.ofMillis(500);
    private static final int RELEASE_BATCH = 5_000;

    private static final class FeederState {
        final String feeder;
        final FeederExecutor executor;
        final ReorderBuffer buffer;
        long lastArrivalMs;

        FeederState(String feeder, FeederExecutor executor, long nowMs) {
            this.feeder = feeder;
            this.executor = executor;
            this.buffer = new ReorderBuffer(feeder);
            this.lastArrivalMs = nowMs;
        }

        boolean registered() {
            return executor.journal().registered();
        }
    }

    private final SharedServices services;
    private final ProcessingLimits limits;
    private final Map<String, FeederState> feeders = new LinkedHashMap<>();

    @SuppressWarnings("NullAway.Init")
    private ProcessorContext<byte[], OutputRecord> context;

    @SuppressWarnings("NullAway.Init")
    private FeederStore store;

    @SuppressWarnings("NullAway.Init")
    private JobDispatcher dispatcher;

    @SuppressWarnings("NullAway.Init")
    private DeferredDecoding deferred;

    @SuppressWarnings("NullAway.Init")
    private LastStepLookup lastSteps;

    // Counted afresh by each sweep, and only raised in between.
    private int unregisteredFeeders;
    private long unregisteredReadings;
    private long backlogBytes;
    private int slowFeeders;

    FeederProcessor(SharedServices services) {
        this.services = services;
        this.limits = services.limits();
    }

    @Override
    public void init(ProcessorContext<byte[], OutputRecord> context) {
        this.context = context;
        store = new FeederStore(context.getStateStore(FeederStore.NAME));
        dispatcher = new JobDispatcher(context);
        deferred = new DeferredDecoding(store.deferred(), services, this::admit, this::reroute);
        lastSteps = services.lastSteps().get();
        // A revived task uses this object again, and what the heap remembers may have been rolled back.
        feeders.clear();
        store.journals().forEach((feeder, journal) -> feeders.put(feeder, newState(feeder, journal)));
        store.forEachHeld((feeder, number, input) -> state(feeder).buffer.admit(number, input, nowMs()));
        reportBacklog();
        // From the epoch, so that a thread's tasks sweep together and share one commit.
        context.schedule(Instant.EPOCH, SWEEP_INTERVAL, PunctuationType.WALL_CLOCK_TIME, nowMs -> sweep());
        services.progress().reading(partition());
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        deferred.offer(new String(record.key(), UTF_8), Input.decode(record.value()));
        // The rest of a backlog stays in its topic, where it costs nothing to restore.
        if (backlogBytes > limits.backlogBytes() && dispatcher.jobsOut() > slowFeeders) {
            dispatcher.awaitOne();
        }
        dispatcher.collect();
    }

    @Override
    public void close() {
        feeders.values().forEach(state -> state.executor.close());
        feeders.clear();
        if (context != null) {
            services.backlog().withdraw(context.taskId().partition());
            services.progress().released(partition());
        }
    }

    private void admit(String feeder, Input input) {
        FeederState known = feeders.get(feeder);
        if (input.kind() == Input.Kind.READINGS && (known == null || !known.registered()) && !mayHold(known, input)) {
            reject(
                    input,
                    OutputEncoder.UNKNOWN_FEEDER,
                    "too many readings are waiting for their feeders to be registered");
        } else {
            receive(state(feeder), input);
        }
    }

    private void reroute(OutputRecord record) {
        services.backlog().rerouted(nowMs());
        dispatcher.publish(record);
    }

    private boolean mayHold(@Nullable FeederState known, Input input) {
        if (unregisteredReadings + input.readings() > limits.holdReadings()
                || (known == null && unregisteredFeeders >= MAX_UNREGISTERED_FEEDERS)) {
            return false;
        }
        unregisteredReadings += input.readings();
        unregisteredFeeders += known == null ? 1 : 0;
        return true;
    }

    private void receive(FeederState state, Input input) {
        state.lastArrivalMs = nowMs();
        if (state.buffer.pass(input, state.registered())) {
            journal(state, input);
            dispatcher.start(state.executor);
            return;
        }
        long number = state.buffer.nextNumber();
        store.hold(state.feeder, number, input);
        state.buffer.admit(number, input, nowMs());
        if (state.buffer.readingCount() > limits.holdReadings()) {
            release(state, arrivalMs -> true);
        }
    }

    private void journal(FeederState state, Input input) {
        if (input.kind() == Input.Kind.READINGS && state.executor.isFull()) {
            reject(input, OutputEncoder.FEEDER_FAULTED, "the feeder's estimator cannot run, and its journal is full");
        } else {
            state.executor.append(input);
        }
    }

    /** Does what has come due by the wall clock. Feeders that the time budget leaves out come first next time. */
    private void sweep() {
        deferred.retry(new TimeBudget());
        TimeBudget budget = new TimeBudget();
        for (FeederState state : List.copyOf(feeders.values())) {
            if (!budget.hasTime()) {
                break;
            }
            runTimers(state, budget);
            feeders.remove(state.feeder);
            if (state.buffer.isEmpty() && state.executor.journal().isEmpty() && !state.executor.isBusy()) {
                state.executor.close();
            } else {
                feeders.put(state.feeder, state);
            }
        }
        dispatcher.collect();
        reportBacklog();
    }

    private void runTimers(FeederState state, TimeBudget budget) {
        boolean heldBack = deferred.holdsBack(state.feeder);
        boolean moving = !heldBack && !state.buffer.isEmpty();
        while (moving && budget.hasTime()) {
            moving = release(state, caughtUp(limits.reorder())) || expire(state);
        }
        if (!heldBack && state.buffer.isEmpty() && caughtUp(limits.idle()).test(state.lastArrivalMs)) {
            state.executor.noteSilence(nowMs());
        }
        dispatcher.start(state.executor);
    }

    private boolean release(FeederState state, LongPredicate complete) {
        List<HeldInput> released = state.buffer.release(state.registered(), complete, RELEASE_BATCH);
        for (HeldInput held : released) {
            journal(state, store.take(state.feeder, held.number()));
        }
        return !released.isEmpty();
    }

    private boolean expire(FeederState state) {
        // One at a time, since each of an input's readings becomes a record.
        List<HeldInput> expired = state.registered() ? List.of() : state.buffer.expire(caughtUp(limits.hold()), 1);
        for (HeldInput held : expired) {
            String detail =
                    "the feeder was not registered within " + limits.hold().toSeconds() + " s of the reading";
            reject(store.take(state.feeder, held.number()), OutputEncoder.UNKNOWN_FEEDER, detail);
        }
        return !expired.isEmpty();
    }

    private void reject(Input input, String reason, String detail) {
        OutputEncoder outputs = services.outputs();
        outputs.readings(input)
                .forEach(reading -> dispatcher.publish(outputs.rejection(reason, detail, reading, input)));
    }

    private void reportBacklog() {
        long pending = 0;
        long held = 0;
        long restoring = 0;
        List<String> slow = new ArrayList<>();
        List<String> faulted = new ArrayList<>();
        unregisteredFeeders = 0;
        unregisteredReadings = 0;
        backlogBytes = 0;
        for (FeederState state : feeders.values()) {
            Journal journal = state.executor.journal();
            pending += journal.end() - journal.published();
            held += state.buffer.readingCount();
            if (!state.registered()) {
                unregisteredFeeders++;
                unregisteredReadings += state.buffer.readingCount();
            }
            if (state.executor.isFaulted()) {
                faulted.add(state.feeder);
            } else if (state.executor.isSlow()) {
                slow.add(state.feeder);
            } else {
                backlogBytes += journal.waitingBytes();
                restoring += state.executor.isRestoring() ? 1 : 0;
            }
        }
        slowFeeders = slow.size();
        services.backlog()
                .report(
                        context.taskId().partition(),
                        new BacklogMonitor.Report(pending, held, deferred.count(), restoring, slow, faulted));
    }

    private LongPredicate caughtUp(Duration quiet) {
        return fromMs -> services.progress()
                .caughtUp(
                        context.taskId().partition(),
                        Math.max(fromMs, services.backlog().lastRerouteMs()),
                        quiet.toMillis());
    }

    private FeederState state(String feeder) {
        return feeders.computeIfAbsent(feeder, id -> newState(id, store.newJournal(id)));
    }

    private FeederState newState(String feeder, Journal journal) {
        return new FeederState(feeder, new FeederExecutor(feeder, journal, services, lastSteps), nowMs());
    }

    private TopicPartition partition() {
        return new TopicPartition(
                EstimatorTopology.routedTopic(context.applicationId()),
                context.taskId().partition());
    }

    private long nowMs() {
        return context.currentSystemTimeMs();
    }
}

package io.gridgauge.stream.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.stream.internal.solving.Outgoing;
import io.gridgauge.stream.internal.solving.Outputs;
import io.gridgauge.stream.internal.store.FeederStore;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.store.Journal;
import io.gridgauge.stream.internal.topology.WaitingRoom.Ticket;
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
 * One partition's feeders. An input goes through its feeder's {@link WaitingRoom} into the journal, and from there down
 * the feeder's {@link Lane}. All that depends on the wall clock is decided here, before the journal, and so is the same
 * on every replay.
 */
final class FeederProcessor implements Processor<byte[], byte[], byte[], Outgoing> {
    /** Each costs heap, and anyone who may write readings can invent ids. */
    static final int MAX_UNREGISTERED_FEEDERS = 10_000;

    /** Beyond this the rest of a backlog stays in its topic, where it costs nothing to restore. */
    private static final long MAX_BACKLOG_BYTES = 64 << 20;

    private static final Duration SWEEP_INTERVAL = Duration.ofMillis(500);
    private static final int RELEASE_BATCH = 5_000;

    private static final class Slot {
        final String feeder;
        final Lane lane;
        final WaitingRoom room;
        long lastArrivalMs;

        Slot(String feeder, Lane lane, long nowMs) {
            this.feeder = feeder;
            this.lane = lane;
            this.room = new WaitingRoom(feeder);
            this.lastArrivalMs = nowMs;
        }

        boolean registered() {
            return lane.journal().registered();
        }
    }

    private final Surroundings surroundings;
    private final Rules rules;
    private final Map<String, Slot> slots = new LinkedHashMap<>();

    @SuppressWarnings("NullAway.Init")
    private ProcessorContext<byte[], Outgoing> context;

    @SuppressWarnings("NullAway.Init")
    private FeederStore store;

    @SuppressWarnings("NullAway.Init")
    private Dispatcher dispatcher;

    // Counted afresh by each sweep, and only raised in between.
    private int unregisteredFeeders;
    private long unregisteredReadings;
    private long backlogBytes;
    private int slowFeeders;

    FeederProcessor(Surroundings surroundings) {
        this.surroundings = surroundings;
        this.rules = surroundings.rules();
    }

    @Override
    public void init(ProcessorContext<byte[], Outgoing> context) {
        this.context = context;
        store = new FeederStore(context.getStateStore(FeederStore.NAME));
        dispatcher = new Dispatcher(context);
        // A revived task uses this object again, and what the heap remembers may have been rolled back.
        slots.clear();
        store.journals().forEach((feeder, journal) -> slots.put(feeder, newSlot(feeder, journal)));
        store.forEachHeld((feeder, number, input) -> slot(feeder).room.admit(number, input, nowMs()));
        takeStock();
        // From the epoch, so that a thread's tasks sweep together and share one commit.
        context.schedule(Instant.EPOCH, SWEEP_INTERVAL, PunctuationType.WALL_CLOCK_TIME, nowMs -> sweep());
        surroundings.progress().reading(partition());
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        String feeder = new String(record.key(), UTF_8);
        Input input = Input.decode(record.value());
        Slot known = slots.get(feeder);
        if (input.kind() == Input.Kind.READINGS && (known == null || !known.registered()) && !mayHold(known, input)) {
            reject(input, "too many readings are waiting for their feeders to be registered");
        } else {
            receive(slot(feeder), input);
        }
        if (backlogBytes > MAX_BACKLOG_BYTES && dispatcher.jobsOut() > slowFeeders) {
            dispatcher.awaitOne();
        }
        dispatcher.collect();
    }

    @Override
    public void close() {
        slots.values().forEach(slot -> slot.lane.close());
        slots.clear();
        if (context != null) {
            surroundings.workload().withdraw(context.taskId().partition());
            surroundings.progress().released(partition());
        }
    }

    private boolean mayHold(@Nullable Slot known, Input input) {
        if (unregisteredReadings + input.readings() > rules.holdReadings()
                || (known == null && unregisteredFeeders >= MAX_UNREGISTERED_FEEDERS)) {
            return false;
        }
        unregisteredReadings += input.readings();
        unregisteredFeeders += known == null ? 1 : 0;
        return true;
    }

    private void receive(Slot slot, Input input) {
        slot.lastArrivalMs = nowMs();
        if (slot.room.pass(input, slot.registered())) {
            slot.lane.append(input);
            dispatcher.start(slot.lane);
            return;
        }
        long number = slot.room.nextNumber();
        store.hold(slot.feeder, number, input);
        slot.room.admit(number, input, nowMs());
        if (slot.room.readingCount() > rules.holdReadings()) {
            release(slot, arrivalMs -> true);
        }
    }

    /** Does what has come due by the wall clock. What one stint cannot reach is first in line at the next. */
    private void sweep() {
        Stint stint = new Stint();
        for (Slot slot : List.copyOf(slots.values())) {
            if (!stint.hasTime()) {
                break;
            }
            attend(slot, stint);
            slots.remove(slot.feeder);
            if (slot.room.isEmpty() && slot.lane.journal().isEmpty() && !slot.lane.isBusy()) {
                slot.lane.close();
            } else {
                slots.put(slot.feeder, slot);
            }
        }
        dispatcher.collect();
        takeStock();
    }

    private void attend(Slot slot, Stint stint) {
        boolean moving = !slot.room.isEmpty();
        while (moving && stint.hasTime()) {
            moving = release(slot, caughtUp(rules.reorder())) || expire(slot);
        }
        if (slot.room.isEmpty() && caughtUp(rules.idle()).test(slot.lastArrivalMs)) {
            slot.lane.noteSilence(nowMs());
        }
        dispatcher.start(slot.lane);
    }

    private boolean release(Slot slot, LongPredicate ripe) {
        List<Ticket> released = slot.room.release(slot.registered(), ripe, RELEASE_BATCH);
        for (Ticket ticket : released) {
            slot.lane.append(store.take(slot.feeder, ticket.number()));
        }
        return !released.isEmpty();
    }

    private boolean expire(Slot slot) {
        // One at a time, since each of an input's readings becomes a record.
        List<Ticket> expired = slot.registered() ? List.of() : slot.room.expire(caughtUp(rules.hold()), 1);
        for (Ticket ticket : expired) {
            String detail =
                    "the feeder was not registered within " + rules.hold().toSeconds() + " s of the reading";
            reject(store.take(slot.feeder, ticket.number()), detail);
        }
        return !expired.isEmpty();
    }

    private void reject(Input input, String detail) {
        Outputs outputs = surroundings.outputs();
        outputs.readings(input)
                .forEach(reading ->
                        dispatcher.publish(outputs.rejection(Outputs.UNKNOWN_FEEDER, detail, reading, input)));
    }

    private void takeStock() {
        long pending = 0;
        long held = 0;
        List<String> slow = new ArrayList<>();
        List<String> faulted = new ArrayList<>();
        unregisteredFeeders = 0;
        unregisteredReadings = 0;
        backlogBytes = 0;
        for (Slot slot : slots.values()) {
            Journal journal = slot.lane.journal();
            pending += journal.end() - journal.published();
            held += slot.room.readingCount();
            if (!slot.registered()) {
                unregisteredFeeders++;
                unregisteredReadings += slot.room.readingCount();
            }
            if (slot.lane.isFaulted()) {
                faulted.add(slot.feeder);
            } else if (slot.lane.isSlow()) {
                slow.add(slot.feeder);
            } else {
                backlogBytes += journal.waitingBytes();
            }
        }
        slowFeeders = slow.size();
        surroundings.workload().report(context.taskId().partition(), new Workload.Report(pending, held, slow, faulted));
    }

    private LongPredicate caughtUp(Duration quiet) {
        return fromMs -> surroundings.progress().caughtUp(context.taskId().partition(), fromMs, quiet.toMillis());
    }

    private Slot slot(String feeder) {
        return slots.computeIfAbsent(feeder, id -> newSlot(id, store.newJournal(id)));
    }

    private Slot newSlot(String feeder, Journal journal) {
        return new Slot(feeder, new Lane(feeder, journal, surroundings), nowMs());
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

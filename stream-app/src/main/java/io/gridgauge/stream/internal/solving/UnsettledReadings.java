package io.gridgauge.stream.internal.solving;

import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.wire.Incoming;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/**
 * The readings whose fate the estimator has not told yet, each with the input that brought it. Most stay for one call;
 * one that is far ahead may stay through a snapshot.
 */
final class UnsettledReadings {
    /** A reading, and the input that brought it. */
    record Entry(Incoming.Valid reading, Input input) {}

    private final Deque<Entry> entries = new ArrayDeque<>();
    private final OutputEncoder outputs;

    UnsettledReadings(OutputEncoder outputs) {
        this.outputs = outputs;
    }

    void add(Incoming.Valid reading, Input input) {
        entries.addLast(new Entry(reading, input));
    }

    /** Forgets the reading, and returns it with its phase and its input. */
    Entry settle(Reading reading) {
        if (!entries.isEmpty() && entries.getLast().reading().reading().equals(reading)) {
            return entries.removeLast();
        }
        for (Iterator<Entry> oldestFirst = entries.iterator(); oldestFirst.hasNext(); ) {
            Entry entry = oldestFirst.next();
            if (entry.reading().reading().equals(reading)) {
                oldestFirst.remove();
                return entry;
            }
        }
        return new Entry(new Incoming.Valid(reading), Input.IDLE);
    }

    void clear() {
        entries.clear();
    }

    /** Each reading as an input of its own. */
    List<Input> save() {
        return entries.stream()
                .map(entry -> Input.of(
                        outputs.stored().encodeIncoming(List.of(entry.reading())),
                        entry.reading().reading(),
                        1,
                        entry.input().origin(),
                        entry.input().original()))
                .toList();
    }

    void restore(List<Input> saved) {
        saved.forEach(input -> add(outputs.readings(input).get(0), input));
    }
}

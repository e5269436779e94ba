package io.gridgauge.stream.internal.store;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The inputs of one task that wait for the schema registry, in a queue for each record key. A queue starts with an
 * undecoded record. All that follows under its key waits behind it, so that a feeder's inputs keep their order.
 */
public final class DeferredInputs {
    /** The numbers of one queue's entries, from {@code head}, inclusive, to {@code tail}, exclusive. */
    private static final class Range {
        long head;
        long tail;

        Range(long start) {
            head = start;
            tail = start;
        }
    }

    private final KeySpace entries;
    private final Map<String, Range> queues = new LinkedHashMap<>();
    private long count;
    private long bytes;

    DeferredInputs(KeySpace entries) {
        this.entries = entries;
        entries.forEach((key, number, value) -> {
            queues.computeIfAbsent(key, first -> new Range(number)).tail = number + 1;
            count++;
            bytes += value.length;
        });
    }

    public boolean has(String key) {
        return queues.containsKey(key);
    }

    /** A view of the keys that have a queue. */
    public Set<String> keys() {
        return Collections.unmodifiableSet(queues.keySet());
    }

    public long count() {
        return count;
    }

    public long bytes() {
        return bytes;
    }

    public void add(String key, Input input) {
        byte[] value = input.encode();
        entries.put(key, queues.computeIfAbsent(key, first -> new Range(0)).tail++, value);
        count++;
        bytes += value.length;
    }

    /** The oldest input of a key that has a queue. */
    public Input first(String key) {
        return Input.decode(entries.get(key, queue(key).head));
    }

    public void removeFirst(String key) {
        Range queue = queue(key);
        count--;
        bytes -= entries.get(key, queue.head).length;
        entries.delete(key, queue.head, queue.head + 1);
        if (++queue.head == queue.tail) {
            queues.remove(key);
        }
    }

    private Range queue(String key) {
        return Objects.requireNonNull(queues.get(key));
    }
}

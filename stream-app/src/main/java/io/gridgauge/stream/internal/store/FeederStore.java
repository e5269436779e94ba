package io.gridgauge.stream.internal.store;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** One task's store: each feeder's journal, and the inputs that are held back from it. For the stream thread only. */
public final class FeederStore {
    /** Part of the changelog topic's name. */
    public static final String NAME = "state";

    private final KeySpace cursors;
    private final KeySpace entries;
    private final KeySpace snapshots;
    private final KeySpace held;
    private final KeySpace deferred;

    /** Receives the held inputs, each feeder's in the order of their numbers. */
    public interface HeldVisitor {
        void visit(String feeder, long number, Input input);
    }

    public FeederStore(KeyValueStore<Bytes, byte[]> store) {
        cursors = new KeySpace(store, 'c');
        entries = new KeySpace(store, 'j');
        snapshots = new KeySpace(store, 's');
        held = new KeySpace(store, 'h');
        deferred = new KeySpace(store, 'd');
    }

    public static StoreBuilder<KeyValueStore<Bytes, byte[]>> builder() {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(NAME), Serdes.Bytes(), Serdes.ByteArray());
    }

    /** The journals that the store holds, by feeder. */
    public Map<String, Journal> journals() {
        Map<String, Journal> all = new HashMap<>();
        cursors.forEach(
                (id, number, value) -> all.computeIfAbsent(id, this::newJournal).found(Cursor.decode(value)));
        entries.forEach(
                (id, number, value) -> all.computeIfAbsent(id, this::newJournal).found(number, value));
        return all;
    }

    /** The journal of a feeder that has none. Nothing is stored until it has an entry. */
    public Journal newJournal(String feeder) {
        return new Journal(feeder, cursors, entries, snapshots);
    }

    /** Reads the deferred inputs' index; call it once. */
    public DeferredInputs deferred() {
        return new DeferredInputs(deferred);
    }

    public void hold(String feeder, long number, Input input) {
        held.put(feeder, number, input.encode());
    }

    /** Removes a held input and returns it. */
    public Input take(String feeder, long number) {
        Input input = Input.decode(held.get(feeder, number));
        held.delete(feeder, number, number + 1);
        return input;
    }

    public void forEachHeld(HeldVisitor visitor) {
        held.forEach((feeder, number, value) -> visitor.visit(feeder, number, Input.decode(value)));
    }
}

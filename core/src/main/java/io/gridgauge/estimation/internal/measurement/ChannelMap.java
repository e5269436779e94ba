package io.gridgauge.estimation.internal.measurement;

import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A hash table by channel that boxes nothing, for what is looked up once for each reading of each step. */
public final class ChannelMap<T> {
    private int[] keys = new int[16];
    private @Nullable Object[] values = new Object[16];
    private int size;

    @SuppressWarnings("unchecked") // only put writes to the values
    public @Nullable T get(int channel) {
        return (T) values[slot(channel)];
    }

    /** Adds a channel that is not yet in the map. */
    public void put(int channel, T value) {
        if (4 * ++size > 3 * keys.length) {
            int[] oldKeys = keys;
            @Nullable Object[] oldValues = values;
            keys = new int[2 * oldKeys.length];
            values = new Object[keys.length];
            for (int i = 0; i < oldKeys.length; i++) {
                if (oldValues[i] != null) {
                    store(oldKeys[i], oldValues[i]);
                }
            }
        }
        store(channel, value);
    }

    /** In no particular order. */
    @SuppressWarnings("unchecked") // only put writes to the values
    public void forEach(ObjIntConsumer<T> action) {
        for (int i = 0; i < keys.length; i++) {
            if (values[i] != null) {
                action.accept((T) values[i], keys[i]);
            }
        }
    }

    /** Ascending. */
    public int[] channels() {
        return IntStream.range(0, keys.length)
                .filter(i -> values[i] != null)
                .map(i -> keys[i])
                .sorted()
                .toArray();
    }

    private void store(int channel, @Nullable Object value) {
        int slot = slot(channel);
        keys[slot] = channel;
        values[slot] = value;
    }

    private int slot(int channel) {
        int slot = (channel * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(keys.length - 1);
        while (values[slot] != null && keys[slot] != channel) {
            slot = (slot + 1) & (keys.length - 1);
        }
        return slot;
    }
}

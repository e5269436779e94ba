package io.gridgauge.stream.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * One kind of entry in a task's store: numbered values for each feeder. A key is the key space's letter, the feeder's id in
 * UTF-8, a zero byte and the number as eight big-endian bytes, so a feeder's values lie together and in order.
 */
final class KeySpace {
    /** Receives a key space's entries. */
    interface Visitor {
        void visit(String feeder, long number, byte[] value);
    }

    private static final int SUFFIX_BYTES = 1 + Long.BYTES;

    private final KeyValueStore<Bytes, byte[]> store;
    private final byte letter;

    KeySpace(KeyValueStore<Bytes, byte[]> store, char letter) {
        this.store = store;
        this.letter = (byte) letter;
    }

    void put(String feeder, long number, byte[] value) {
        store.put(key(feeder, number), value);
    }

    byte[] get(String feeder, long number) {
        byte[] value = store.get(key(feeder, number));
        if (value == null) {
            throw new StoredStateException(
                    "the store lacks entry %c%d of feeder '%s'".formatted(letter, number, feeder), null);
        }
        return value;
    }

    /** Deletes the numbers from {@code from}, inclusive, to {@code to}, exclusive. */
    void delete(String feeder, long from, long to) {
        for (long number = from; number < to; number++) {
            // Unlike the store's delete, this does not read the old value first.
            store.put(key(feeder, number), null);
        }
    }

    void forEach(Visitor visitor) {
        Bytes first = Bytes.wrap(new byte[] {letter});
        Bytes pastLast = Bytes.wrap(new byte[] {(byte) (letter + 1)});
        try (KeyValueIterator<Bytes, byte[]> entries = store.range(first, pastLast)) {
            while (entries.hasNext()) {
                KeyValue<Bytes, byte[]> entry = entries.next();
                byte[] key = entry.key.get();
                String feeder = new String(key, 1, key.length - 1 - SUFFIX_BYTES, UTF_8);
                visitor.visit(feeder, ByteBuffer.wrap(key).getLong(key.length - Long.BYTES), entry.value);
            }
        }
    }

    private Bytes key(String feeder, long number) {
        byte[] id = feeder.getBytes(UTF_8);
        ByteBuffer key = ByteBuffer.allocate(1 + id.length + SUFFIX_BYTES);
        return Bytes.wrap(key.put(letter).put(id).put((byte) 0).putLong(number).array());
    }
}

package io.gridgauge.stream.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.readings.Checkpoint;
import java.util.List;
import java.util.Random;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;

class JournalTest {
    private final KeyValueStore<Bytes, byte[]> entries =
            Stores.inMemoryKeyValueStore("test").get();
    private final FeederStore store = new FeederStore(entries);

    @Test
    void aLargeSnapshotIsCutIntoValuesThatADefaultBrokerTakes() {
        byte[] snapshot = new byte[5_000_000];
        new Random(1).nextBytes(snapshot);
        registered("f").compact(1, snapshot);

        try (KeyValueIterator<Bytes, byte[]> all = entries.all()) {
            all.forEachRemaining(entry -> assertThat(entry.value.length).isLessThan(1_000_000));
        }
        assertThat(store.journals().get("f").snapshot().orElseThrow()).isEqualTo(snapshot);
    }

    @Test
    void aSmallerSnapshotLeavesNoChunkOfTheOneBefore() {
        Journal journal = registered("f");
        journal.compact(1, new byte[3 * Journal.CHUNK_BYTES]);
        journal.compact(1, new byte[] {7});
        assertThat(entries.approximateNumEntries()).isEqualTo(2);
    }

    @Test
    void feedersWhoseIdsShareAPrefixKeepTheirOwnEntries() {
        for (String feeder : List.of("f", "f1", "fé")) {
            Journal journal = registered(feeder);
            for (int entry = 0; entry < 300 * feeder.length(); entry++) {
                journal.append(Input.IDLE);
            }
        }
        store.journals().forEach((feeder, journal) -> assertThat(journal.end()).isEqualTo(1 + 300L * feeder.length()));
        assertThat(store.journals()).containsOnlyKeys("f", "f1", "fé");
    }

    @Test
    void aSnapshotKeepsEveryBit() {
        double[] doubles = {-0.0, Double.NaN, Double.MIN_VALUE, Double.NEGATIVE_INFINITY, 0.1};
        Checkpoint checkpoint = new Checkpoint();
        checkpoint.child("a").putDoubles("d", doubles);
        checkpoint.putLongs("l", Long.MIN_VALUE, 0);
        checkpoint.putStrings("s", "", "Süd");

        Checkpoint read = Snapshot.decode(new Snapshot(new byte[0], checkpoint, List.of()).encode())
                .checkpoint();
        assertThat(read.child("a").getDoubles("d")).isEqualTo(doubles);
        assertThat(read.getLongs("l")).containsExactly(Long.MIN_VALUE, 0);
        assertThat(read.getStrings("s")).containsExactly("", "Süd");
    }

    @Test
    void aValueInAnUnknownSchemaIsRefusedAndNotMisread() {
        byte[] value = Input.IDLE.encode();
        value[2]++;
        assertThatThrownBy(() -> Input.decode(value))
                .isInstanceOf(StoredStateException.class)
                .hasMessageContaining("newer release");
    }

    private Journal registered(String feeder) {
        Journal journal = store.newJournal(feeder);
        journal.append(Input.registration(new byte[0], Origin.NONE));
        return journal;
    }
}

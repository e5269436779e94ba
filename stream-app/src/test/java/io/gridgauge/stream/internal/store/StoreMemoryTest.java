package io.gridgauge.stream.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

class StoreMemoryTest {
    private static final int BUDGET = 16 << 20;

    @Test
    void storesShareOneBudgetHoweverManyThereAre(@TempDir Path folder) throws RocksDBException {
        byte[] value = new byte[100_000];
        new Random(1).nextBytes(value);
        List<RocksDB> stores = new ArrayList<>();
        try (StoreMemory memory = new StoreMemory(BUDGET);
                Options options =
                        new Options().setCreateIfMissing(true).setTableFormatConfig(new BlockBasedTableConfig())) {
            new StoreMemory.Setter().setConfig("state", options, memory.properties());
            for (int i = 0; i < 8; i++) {
                RocksDB store = RocksDB.open(options, folder.resolve("task" + i).toString());
                stores.add(store);
                for (byte key = 0; key < 80; key++) {
                    store.put(new byte[] {key}, value);
                    store.get(new byte[] {(byte) (key / 2)});
                }
            }

            // Of the 64 MB that were written, stores with buffers of their own would still hold all.
            long buffered = 0;
            for (RocksDB store : stores) {
                store.pauseBackgroundWork();
                buffered += store.getLongProperty("rocksdb.cur-size-active-mem-table");
                assertThat(store.getLongProperty("rocksdb.block-cache-capacity"))
                        .isEqualTo(BUDGET);
            }
            assertThat(buffered).isLessThan(BUDGET);
            assertThat(stores.get(0).getLongProperty("rocksdb.block-cache-usage"))
                    .isPositive()
                    .isEqualTo(stores.get(7).getLongProperty("rocksdb.block-cache-usage"));
        } finally {
            stores.forEach(RocksDB::close);
        }
    }
}

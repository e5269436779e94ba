package io.gridgauge.stream.internal.store;

import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/**
 * One budget of native memory for all of an instance's RocksDB stores. Left alone, each partition's store would take a
 * block cache and write buffers of its own, about 100 MB.
 */
public final class StoreMemory implements AutoCloseable {
    private static final String PROPERTY = "gridgauge.store.memory";

    private final long writeBufferBytes;
    private final LRUCache cache;
    private final WriteBufferManager writeBuffers;

    /** Kafka Streams makes one of these for each store. */
    public static final class Setter implements RocksDBConfigSetter {
        @Override
        public void setConfig(String store, Options options, Map<String, Object> properties) {
            ((StoreMemory) Objects.requireNonNull(properties.get(PROPERTY))).limit(options);
        }

        @Override
        public void close(String store, Options options) {
            // The cache outlives any one store.
        }
    }

    /** Write buffers are charged to the cache, and may take half of it. */
    public StoreMemory(long bytes) {
        RocksDB.loadLibrary();
        writeBufferBytes = bytes / 8;
        cache = new LRUCache(bytes);
        writeBuffers = new WriteBufferManager(bytes / 2, cache);
    }

    /** The Kafka Streams properties that put its stores under this budget. */
    public Map<String, Object> properties() {
        return Map.of(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, Setter.class, PROPERTY, this);
    }

    @Override
    public void close() {
        writeBuffers.close();
        cache.close();
    }

    private void limit(Options options) {
        BlockBasedTableConfig tables = (BlockBasedTableConfig) options.tableFormatConfig();
        options.setTableFormatConfig(tables.setBlockCache(cache).setCacheIndexAndFilterBlocks(true));
        options.setWriteBufferManager(writeBuffers);
        options.setWriteBufferSize(writeBufferBytes);
    }
}

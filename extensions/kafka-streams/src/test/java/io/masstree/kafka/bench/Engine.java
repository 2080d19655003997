package io.masstree.kafka.bench;

import io.masstree.kafka.MasstreeStoreSuppliers;
import io.masstree.kafka.MasstreeStores;
import java.util.Map;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.state.BuiltInDslStoreSuppliers;
import org.apache.kafka.streams.state.DslStoreSuppliers;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;

/** The two contenders, each given the same memory. */
enum Engine {
  MASSTREE(new MasstreeStoreSuppliers()),
  ROCKSDB(BuiltInDslStoreSuppliers.ROCKS_DB);

  /** What Kafka gives one RocksDB: a cache of 50 MiB, and three write buffers of 16. */
  private static final long USUAL_MEMORY = 98 << 20;

  /** Scaled down, so that ten times the cache is quickly written. */
  private static final long SMALL_CACHE = 12 << 20;

  private static final long SMALL_BUFFER = 4 << 20;

  // Kafka's suppliers have no state.
  @SuppressWarnings("ImmutableEnumChecker")
  final DslStoreSuppliers suppliers;

  Engine(DslStoreSuppliers suppliers) {
    this.suppliers = suppliers;
  }

  Map<String, Object> settings(boolean isSmall) {
    if (this == MASSTREE) {
      long memory = isSmall ? SMALL_CACHE + 3 * SMALL_BUFFER : USUAL_MEMORY;
      return Map.of(MasstreeStores.MEMORY_BYTES_CONFIG, memory);
    }
    return isSmall
        ? Map.of(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, SmallRocksDb.class)
        : Map.of();
  }

  /** Has one cache for all of a store's segments. */
  public static final class SmallRocksDb implements RocksDBConfigSetter {
    private static final LRUCache CACHE = new LRUCache(SMALL_CACHE);

    @Override
    public void setConfig(String store, Options options, Map<String, Object> configs) {
      BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
      options.setTableFormatConfig(table.setBlockCache(CACHE));
      options.setWriteBufferSize(SMALL_BUFFER);
    }

    @Override
    public void close(String store, Options options) {}
  }
}

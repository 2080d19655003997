package io.masstree.bench.disk;

import java.nio.file.Path;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.LRUCache;
import org.rocksdb.OptimisticTransactionDB;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.Status;
import org.rocksdb.Transaction;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** RocksDB's {@code OptimisticTransactionDB}, with a block cache, Bloom filters and LZ4. */
final class RocksCounters implements Counters {
  private static final int BLOOM_BITS_PER_KEY = 10;
  private static final int CACHE_BYTES = 256 << 20;

  static {
    RocksDB.loadLibrary();
  }

  private final LRUCache cache = new LRUCache(CACHE_BYTES);
  private final BloomFilter filter = new BloomFilter(BLOOM_BITS_PER_KEY);
  private final Options options = new Options();
  private final ReadOptions reads = new ReadOptions();
  private final WriteOptions writes = new WriteOptions().setSync(true);
  private final OptimisticTransactionDB db;

  RocksCounters(Path directory) {
    options
        .setCreateIfMissing(true)
        .setCompressionType(CompressionType.LZ4_COMPRESSION)
        .setTableFormatConfig(
            new BlockBasedTableConfig().setBlockCache(cache).setFilterPolicy(filter));
    try {
      db = OptimisticTransactionDB.open(options, directory.toString());
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void zero(byte[][] keys, int count) {
    try (WriteBatch batch = new WriteBatch()) {
      for (int i = 0; i < count; i++) {
        batch.put(keys[i], Counters.encode(0));
      }
      db.write(writes, batch);
      db.compactRange();
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void increment(byte[] key) {
    while (true) {
      try (Transaction transaction = db.beginTransaction(writes)) {
        long next = Counters.decode(transaction.getForUpdate(reads, key, true)) + 1;
        transaction.put(key, Counters.encode(next));
        transaction.commit();
        return;
      } catch (RocksDBException e) {
        if (!isConflict(e.getStatus())) {
          throw new IllegalStateException(e);
        }
      }
    }
  }

  private static boolean isConflict(Status status) {
    return status.getCode() == Status.Code.Busy || status.getCode() == Status.Code.TryAgain;
  }

  @Override
  public long get(byte[] key) {
    try {
      return Counters.decode(db.get(key));
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    db.close();
    writes.close();
    reads.close();
    options.close();
    filter.close();
    cache.close();
  }
}

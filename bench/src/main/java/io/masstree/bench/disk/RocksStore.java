package io.masstree.bench.disk;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteOptions;

/** RocksDB with a block cache, Bloom filters and LZ4. Between syncs its log stays in a buffer. */
final class RocksStore implements DiskMap {
  private static final int BLOOM_BITS_PER_KEY = 10;

  static {
    RocksDB.loadLibrary();
  }

  private final LRUCache cache;
  private final BloomFilter filter = new BloomFilter(BLOOM_BITS_PER_KEY);
  private final Options options = new Options();
  private final WriteOptions writes = new WriteOptions();
  private final RocksDB db;
  private final Semaphore closing = new Semaphore(0);
  private CompletableFuture<Void> syncer = CompletableFuture.completedFuture(null);

  RocksStore(Path directory, boolean synced, int cacheBytes) {
    cache = new LRUCache(cacheBytes);
    options
        .setCreateIfMissing(true)
        .setManualWalFlush(!synced)
        .setCompressionType(CompressionType.LZ4_COMPRESSION)
        .setTableFormatConfig(
            new BlockBasedTableConfig().setBlockCache(cache).setFilterPolicy(filter));
    writes.setSync(synced);
    try {
      db = RocksDB.open(options, directory.toString());
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Syncs the log in the background until closed, as the Masstree does with buffered commits. */
  RocksStore syncingEvery(Duration interval) {
    syncer =
        CompletableFuture.runAsync(() -> keepSyncing(interval), task -> new Thread(task).start());
    return this;
  }

  private void keepSyncing(Duration interval) {
    try {
      while (!closing.tryAcquire(interval.toNanos(), TimeUnit.NANOSECONDS)) {
        sync();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void put(byte[] key, byte[] value) {
    unchecked(() -> db.put(writes, key, value));
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    try {
      return db.get(key);
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void remove(byte[] key) {
    unchecked(() -> db.delete(writes, key));
  }

  @Override
  public List<byte[]> scan(byte[] from, int limit) {
    List<byte[]> values = new ArrayList<>();
    try (RocksIterator entries = db.newIterator()) {
      for (entries.seek(from); entries.isValid() && values.size() < limit; entries.next()) {
        values.add(entries.value());
      }
    }
    return values;
  }

  @Override
  public void sync() {
    unchecked(() -> db.flushWal(true));
  }

  @Override
  public void settle() {
    unchecked(db::compactRange);
  }

  @Override
  public void close() {
    closing.release();
    syncer.join();
    sync();
    db.close();
    writes.close();
    options.close();
    filter.close();
    cache.close();
  }

  private interface Call {
    void run() throws RocksDBException;
  }

  private static void unchecked(Call call) {
    try {
      call.run();
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }
}

package io.masstree.bench.disk;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A store under test. It is opened to make every write durable, or only those before a sync. */
public interface DiskMap extends AutoCloseable {
  /** The cache that each store gets, if it has one of its own. */
  int CACHE_BYTES = 256 << 20;

  /** The cache for data beyond memory. */
  int SMALL_CACHE_BYTES = 128 << 20;

  /** LMDB's limit. Benchmarks leave longer keys out for every store. */
  int LONGEST_KEY = 511;

  void put(byte[] key, byte[] value);

  /** Writes without looking for the previous value, if the store can. */
  default void set(byte[] key, byte[] value) {
    put(key, value);
  }

  byte @Nullable [] get(byte[] key);

  void remove(byte[] key);

  /** Returns the first {@code limit} values at or above {@code from}. */
  List<byte[]> scan(byte[] from, int limit);

  /** Makes this thread's writes durable. */
  void sync();

  /** Moves what was written out of the log and into the store's sorted files, for reads to find. */
  default void settle() {
    sync();
  }

  @Override
  void close();
}

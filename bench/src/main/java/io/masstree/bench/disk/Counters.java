package io.masstree.bench.disk;

import io.masstree.persistence.StoreOptions;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** Numbers by key, in a store with optimistic transactions. It is thread-safe. */
public interface Counters extends AutoCloseable {
  /** Opens a new store of the {@link DiskStructure} with that title. */
  static Counters open(String structure, Path directory) {
    return switch (DiskStructure.titled(structure)) {
      case RESIDENT -> new MasstreeCounters(directory, StoreOptions.Mode.RESIDENT);
      case PAGED -> new MasstreeCounters(directory, StoreOptions.Mode.PAGED);
      case ROCKS_DB -> new RocksCounters(directory);
      default -> throw new IllegalArgumentException(structure + " has no optimistic transactions");
    };
  }

  /** Sets the first {@code count} keys to 0, and saves them in the store's main files. */
  void zero(byte[][] keys, int count);

  /** Reads a number and writes the next in a synced transaction, again after a conflict. */
  void increment(byte[] key);

  long get(byte[] key);

  @Override
  void close();

  static byte[] encode(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }

  static long decode(byte[] bytes) {
    return ByteBuffer.wrap(bytes).getLong();
  }
}

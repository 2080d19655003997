package io.masstree.bench.memory;

import static org.apache.cassandra.utils.bytecomparable.ByteComparable.fixedLength;

import org.apache.cassandra.db.tries.InMemoryTrie;
import org.apache.cassandra.io.compress.BufferType;
import org.jspecify.annotations.Nullable;

/** Cassandra's memtable trie, on the heap. It allows one writer, and no removal. */
final class CassandraTrie implements MemoryMap {
  /** Cassandra's memtable takes the faster, recursive put for keys up to this length. */
  private static final int LONGEST_RECURSIVE_KEY = 128;

  private final InMemoryTrie<Integer> trie = new InMemoryTrie<>(BufferType.ON_HEAP);

  @Override
  public void put(byte[] key, Integer value) {
    try {
      boolean recursive = key.length <= LONGEST_RECURSIVE_KEY;
      trie.putSingleton(fixedLength(key), value, (old, update) -> update, recursive);
    } catch (InMemoryTrie.SpaceExhaustedException e) {
      throw new IllegalStateException("the keys do not fit in an InMemoryTrie", e);
    }
  }

  @Override
  public @Nullable Object get(byte[] key) {
    return trie.get(fixedLength(key));
  }

  @Override
  public @Nullable Object remove(byte[] key) {
    throw new UnsupportedOperationException("InMemoryTrie cannot remove");
  }

  @Override
  public long sumAll() {
    long[] sum = {0};
    trie.forEachValue(value -> sum[0] += value);
    return sum[0];
  }

  @Override
  public long sum(byte[] from, int limit) {
    return JdkMap.sumOf(trie.subtrie(fixedLength(from), true, null, false).valueIterator(), limit);
  }
}

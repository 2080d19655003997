package io.masstree.bench.memory;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An ordered map under test. It owns its keys: one that keeps the caller's array gets a copy. A
 * fork loads one implementation only, so the JIT inlines through this interface.
 */
public interface MemoryMap {
  void put(byte[] key, Integer value);

  /** Returns the value uncast: a cast would read it, and add a cache miss to every lookup. */
  @Nullable Object get(byte[] key);

  @Nullable Object remove(byte[] key);

  /** Returns the sum of all values, visited in key order by the map's own {@code forEach}. */
  long sumAll();

  /** Returns the sum of the first {@code limit} values at or above {@code from}. */
  long sum(byte[] from, int limit);

  default List<? extends @Nullable Object> getAll(List<byte[]> keys) {
    List<@Nullable Object> values = new ArrayList<>(keys.size());
    for (byte[] key : keys) {
      values.add(get(key));
    }
    return values;
  }

  default void putAll(List<byte[]> keys, List<Integer> values) {
    for (int i = 0; i < keys.size(); i++) {
      put(keys.get(i), values.get(i));
    }
  }
}

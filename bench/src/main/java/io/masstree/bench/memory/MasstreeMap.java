package io.masstree.bench.memory;

import io.masstree.Cursor;
import io.masstree.Masstree;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A Masstree, through its ordinary thread-safe methods. */
final class MasstreeMap implements MemoryMap {
  private final Masstree<Integer> tree = Masstree.create();

  @Override
  public void put(byte[] key, Integer value) {
    tree.put(key, value);
  }

  @Override
  public @Nullable Object get(byte[] key) {
    return tree.get(key);
  }

  @Override
  public @Nullable Object remove(byte[] key) {
    return tree.remove(key);
  }

  @Override
  public long sumAll() {
    long[] sum = {0};
    tree.forEachValue(value -> sum[0] += value);
    return sum[0];
  }

  @Override
  public long sum(byte[] from, int limit) {
    long sum = 0;
    Cursor<Integer> cursor = tree.cursor();
    for (int i = 0; i < limit && (i == 0 ? cursor.seek(from) : cursor.next()); i++) {
      sum += cursor.value();
    }
    return sum;
  }

  @Override
  public List<? extends @Nullable Object> getAll(List<byte[]> keys) {
    return tree.getAll(keys);
  }

  @Override
  public void putAll(List<byte[]> keys, List<Integer> values) {
    tree.putAll(keys, values);
  }
}

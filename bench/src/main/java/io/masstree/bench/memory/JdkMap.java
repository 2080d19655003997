package io.masstree.bench.memory;

import java.util.Iterator;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** One of the JDK's sorted maps. */
final class JdkMap implements MemoryMap {
  private final NavigableMap<byte[], Integer> map;

  JdkMap(NavigableMap<byte[], Integer> map) {
    this.map = map;
  }

  @Override
  public void put(byte[] key, Integer value) {
    map.put(key.clone(), value);
  }

  @Override
  public @Nullable Object get(byte[] key) {
    return map.get(key);
  }

  @Override
  public @Nullable Object remove(byte[] key) {
    return map.remove(key);
  }

  @Override
  public long sumAll() {
    long[] sum = {0};
    map.forEach((key, value) -> sum[0] += value);
    return sum[0];
  }

  @Override
  public long sum(byte[] from, int limit) {
    return sumOf(map.tailMap(from, true).values().iterator(), limit);
  }

  static long sumOf(Iterator<Integer> values, int limit) {
    long sum = 0;
    for (int i = 0; i < limit && values.hasNext(); i++) {
      sum += values.next();
    }
    return sum;
  }
}

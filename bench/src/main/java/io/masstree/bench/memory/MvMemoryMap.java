package io.masstree.bench.memory;

import org.h2.mvstore.Cursor;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.type.ByteArrayDataType;
import org.jspecify.annotations.Nullable;

/** H2's MVStore without a file, which holds nothing that needs closing. */
final class MvMemoryMap implements MemoryMap {
  private final MVMap<byte[], Integer> map =
      new MVStore.Builder()
          .open()
          .openMap("map", new MVMap.Builder<byte[], Integer>().keyType(ByteArrayDataType.INSTANCE));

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
    return sum(new byte[0], Integer.MAX_VALUE);
  }

  @Override
  public long sum(byte[] from, int limit) {
    long sum = 0;
    Cursor<byte[], Integer> cursor = map.cursor(from);
    for (int i = 0; i < limit && cursor.hasNext(); i++) {
      cursor.next();
      sum += cursor.getValue();
    }
    return sum;
  }
}

package io.masstree.bench.disk;

import io.masstree.Cursor;
import io.masstree.persistence.Durability;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** This project's store, with default options but for durability and the cache. */
final class MasstreeStore implements DiskMap {
  /** Release 0.1 has no blind write. */
  private static final boolean HAS_SET =
      Arrays.stream(StoreMap.class.getMethods()).anyMatch(method -> method.getName().equals("set"));

  private final Store store;
  private final StoreMap map;

  MasstreeStore(Path directory, boolean synced, StoreOptions.Mode mode, int cacheBytes) {
    StoreOptions.Builder options =
        StoreOptions.builder()
            .mode(mode)
            .durability(synced ? Durability.SYNCED : Durability.BUFFERED);
    if (mode == StoreOptions.Mode.PAGED) {
      options.cacheBytes(cacheBytes);
    }
    store = Store.open(directory, options.build());
    map = store.map("default");
  }

  @Override
  public void put(byte[] key, byte[] value) {
    map.put(key, value);
  }

  @Override
  public void set(byte[] key, byte[] value) {
    if (HAS_SET) {
      map.set(key, value);
    } else {
      map.put(key, value);
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return map.get(key);
  }

  @Override
  public void remove(byte[] key) {
    map.remove(key);
  }

  @Override
  public List<byte[]> scan(byte[] from, int limit) {
    List<byte[]> values = new ArrayList<>();
    Cursor<byte[]> cursor = map.cursor();
    for (boolean on = cursor.seek(from); on && values.size() < limit; on = cursor.next()) {
      values.add(cursor.value());
    }
    return values;
  }

  @Override
  public void sync() {
    store.sync();
  }

  @Override
  public void settle() {
    store.checkpoint();
  }

  @Override
  public void close() {
    store.close();
  }
}

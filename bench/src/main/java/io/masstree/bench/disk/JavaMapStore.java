package io.masstree.bench.disk;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A store that is a {@link Map} with a commit. It keeps the arrays it gets, so it gets copies. */
abstract class JavaMapStore implements DiskMap {
  private final boolean synced;

  JavaMapStore(boolean synced) {
    this.synced = synced;
  }

  abstract Map<byte[], byte[]> map();

  @Override
  public final void put(byte[] key, byte[] value) {
    map().put(key.clone(), value.clone());
    if (synced) {
      sync();
    }
  }

  @Override
  public final byte @Nullable [] get(byte[] key) {
    return map().get(key);
  }

  @Override
  public final void remove(byte[] key) {
    map().remove(key);
    if (synced) {
      sync();
    }
  }
}

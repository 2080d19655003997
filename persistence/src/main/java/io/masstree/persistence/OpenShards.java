package io.masstree.persistence;

import io.masstree.persistence.ShardManifest.Shard;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Opens the shards of a folder on demand, and closes the one used longest ago to make room. So any
 * number of shards takes a bounded number of files and one budget of cache.
 */
final class OpenShards implements AutoCloseable {
  private static final long MIN_CACHE_BYTES = 64 << 10;

  /** An open shard. Its store closes when it has been evicted and every call has left it. */
  static final class Handle {
    final StoreMap map;
    private final Store store;

    /** The calls that use the store, and one more until it is evicted. Zero is final. */
    private final AtomicInteger users = new AtomicInteger(1);

    private volatile int lastUse;

    private Handle(Store store) {
      this.store = store;
      this.map = store.map(ShardManifest.MAP);
    }

    private boolean tryRetain() {
      return users.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
    }

    void release() {
      if (users.decrementAndGet() == 0) {
        store.close();
      }
    }
  }

  private final ShardFolder folder;
  private final int limit;
  private final long cacheBytesEach;
  private final AtomicReferenceArray<@Nullable Handle> handles;

  /** Guards {@link #open}, and every change of the other fields. */
  private final ReentrantLock lock = new ReentrantLock();

  private final Map<Integer, Handle> open = new HashMap<>();

  /** The clock of {@link Handle#lastUse}. Between two opens, hits write nothing to it. */
  private volatile int opens;

  private volatile boolean closed;

  OpenShards(ShardFolder folder, int limit, long cacheBytes) {
    int shards = folder.manifest().shards().size();
    this.folder = folder;
    this.limit = limit;
    this.cacheBytesEach =
        Math.max(MIN_CACHE_BYTES, cacheBytes / Math.max(1, Math.min(limit, shards)));
    this.handles = new AtomicReferenceArray<>(shards);
  }

  List<Shard> list() {
    return folder.manifest().shards();
  }

  /** Returns the first shard whose last key is at or above {@code key}, or the number of shards. */
  int ceiling(byte[] key) {
    List<Shard> shards = list();
    int low = 0;
    for (int high = shards.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (Arrays.compareUnsigned(shards.get(middle).lastKey, key) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Applies {@code reader} to the map of a shard, which stays open meanwhile. */
  <T extends @Nullable Object> T read(int index, Function<StoreMap, T> reader) {
    Handle handle = retain(index);
    try {
      return reader.apply(handle.map);
    } finally {
      handle.release();
    }
  }

  /** Returns a shard that stays open until the caller releases it. */
  Handle retain(int index) {
    Handle handle = handles.get(index);
    if (handle == null || !handle.tryRetain()) {
      handle = openAndRetain(index);
    }
    int now = opens;
    if (handle.lastUse != now) {
      handle.lastUse = now;
    }
    return handle;
  }

  private Handle openAndRetain(int index) {
    lock.lock();
    try {
      checkOpen();
      Handle handle = open.get(index);
      if (handle == null) {
        handle = new Handle(folder.open(list().get(index), cacheBytesEach));
        if (open.size() == limit) {
          evict(leastRecentlyUsed());
        }
        int now = opens + 1;
        opens = now;
        handle.lastUse = now;
        open.put(index, handle);
        handles.set(index, handle);
      }
      handle.users.incrementAndGet();
      return handle;
    } finally {
      lock.unlock();
    }
  }

  private int leastRecentlyUsed() {
    int now = opens;
    return Collections.max(
            open.entrySet(), Comparator.comparingInt(entry -> now - entry.getValue().lastUse))
        .getKey();
  }

  private void evict(int index) {
    handles.set(index, null);
    Objects.requireNonNull(open.remove(index)).release();
  }

  void checkOpen() {
    if (closed) {
      throw new IllegalStateException("the sharded map at " + folder.path() + " is closed");
    }
  }

  UnsupportedOperationException readOnly() {
    return new UnsupportedOperationException(
        "the sharded map at " + folder.path() + " is read-only");
  }

  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
      List.copyOf(open.keySet()).forEach(this::evict);
    } finally {
      lock.unlock();
    }
  }
}

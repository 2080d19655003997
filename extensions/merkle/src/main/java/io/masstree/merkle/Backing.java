package io.masstree.merkle;

import io.masstree.OrderedMap;
import io.masstree.persistence.Batch;
import io.masstree.persistence.Durability;
import io.masstree.persistence.MapVersion;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The map that holds a Merkle map's records, and the way to read or write it at one instant. */
abstract sealed class Backing {
  final OrderedMap<byte[]> map;
  private final ReentrantLock lock = new ReentrantLock();

  private Backing(OrderedMap<byte[]> map) {
    this.map = map;
  }

  /** Returns what {@code reader} makes of the records of one instant. It may run twice. */
  abstract <T> T read(Function<OrderedMap<byte[]>, T> reader);

  /** Like {@link #read}, for a reader that takes long, and should run once and hold nobody up. */
  final <T> T scan(Function<OrderedMap<byte[]>, T> reader) {
    if (!(map instanceof StoreMap stored)) {
      return read(reader);
    }
    try (MapVersion instant = betweenCommits(stored::snapshot)) {
      return reader.apply(instant);
    }
  }

  /** Makes the writes unless the head has changed, and returns whether it did. Needs the lock. */
  abstract boolean write(byte[] head, Consumer<Records> writes, @Nullable Durability level);

  /** Runs one atomic call on the map, at an instant when no commit is half written. */
  abstract <T> T betweenCommits(Supplier<T> call);

  /** Runs {@code work} under the lock that each commit through this object holds. */
  final <T> T exclusively(Supplier<T> work) {
    lock.lock();
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }

  /**
   * A named map, which others may commit to at any time. Each commit is one batch with a new head,
   * so reads between two sights of the same head are of one instant. That spares most calls a
   * snapshot, after which the next commit would copy every node that it touches.
   */
  static final class Shared extends Backing {
    private final Store store;
    final StoreMap stored;

    Shared(Store store, StoreMap stored) {
      super(stored);
      this.store = store;
      this.stored = stored;
    }

    @Override
    <T> T read(Function<OrderedMap<byte[]>, T> reader) {
      byte[] head = map.get(Layout.HEAD);
      try {
        T result = reader.apply(map);
        if (stillHas(head)) {
          return result;
        }
      } catch (StaleTrieException e) {
        if (stillHas(head)) {
          throw e;
        }
      }
      return scan(reader);
    }

    private boolean stillHas(byte @Nullable [] head) {
      return Arrays.equals(head, map.get(Layout.HEAD));
    }

    @Override
    <T> T betweenCommits(Supplier<T> call) {
      return call.get();
    }

    @Override
    boolean write(byte[] head, Consumer<Records> writes, @Nullable Durability level) {
      Batch batch = store.batch().expect(stored, Layout.HEAD, head);
      writes.accept(
          (key, value) -> {
            if (value == null) {
              batch.remove(stored, key);
            } else {
              batch.put(stored, key, value);
            }
          });
      return level == null ? batch.commit() : batch.commit(level);
    }
  }

  /** A version in memory or a transaction's map, which takes no batch and has no other writer. */
  static final class Private extends Backing {
    Private(OrderedMap<byte[]> map) {
      super(map);
    }

    @Override
    <T> T read(Function<OrderedMap<byte[]>, T> reader) {
      return betweenCommits(() -> reader.apply(map));
    }

    @Override
    <T> T betweenCommits(Supplier<T> call) {
      return map.isReadOnly() ? call.get() : exclusively(call);
    }

    /** Without its head, a map that an error leaves half written gives no root. */
    @Override
    boolean write(byte[] head, Consumer<Records> writes, @Nullable Durability level) {
      map.delete(Layout.HEAD);
      writes.accept(
          (key, value) -> {
            if (value == null) {
              map.delete(key);
            } else {
              map.set(key, value);
            }
          });
      return true;
    }
  }
}

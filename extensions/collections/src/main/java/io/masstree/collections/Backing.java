package io.masstree.collections;

import io.masstree.Change;
import io.masstree.Masstree;
import io.masstree.OrderedMap;
import io.masstree.Snapshot;
import io.masstree.persistence.Batch;
import io.masstree.persistence.Durability;
import io.masstree.persistence.MapVersion;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.Transaction;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The map that holds a collection's entries.
 *
 * @param store the store, if the map was opened in it by name
 * @param isOwn whether the map was made for the collection, and ends with it
 */
record Backing(OrderedMap<byte[]> map, @Nullable Store store, boolean isOwn) {
  static Backing inMemory(OrderedMap<byte[]> map) {
    return new Backing(map, null, true);
  }

  static Backing stored(Store store, StoreMap map) {
    return new Backing(map, store, false);
  }

  static Backing borrowed(OrderedMap<byte[]> map) {
    return new Backing(map, null, false);
  }

  Backing in(Transaction transaction) {
    if (map instanceof StoreMap stored) {
      return borrowed(transaction.map(stored));
    }
    throw new IllegalArgumentException("only a collection of a store can join a transaction");
  }

  Backing snapshot() {
    if (map instanceof StoreMap stored) {
      return inMemory(stored.snapshot());
    } else if (map instanceof Masstree<byte[]> tree) {
      return inMemory(tree.snapshot());
    } else if (map instanceof Snapshot<byte[]>) {
      return this;
    }
    throw noVersions();
  }

  Backing fork() {
    if (map instanceof StoreMap stored) {
      return inMemory(stored.fork());
    } else if (map instanceof Masstree<byte[]> tree) {
      return inMemory(tree.fork());
    } else if (map instanceof Snapshot<byte[]> snapshot) {
      return inMemory(snapshot.fork());
    }
    throw noVersions();
  }

  void diff(Backing newer, Consumer<Change<byte[]>> action) {
    if (store == null || store != newer.store) {
      throw new IllegalArgumentException("a diff needs two maps opened by name in one store");
    }
    checkOpen();
    newer.checkOpen();
    store.diff(((StoreMap) map).name(), ((StoreMap) newer.map).name(), action);
  }

  /** Removes those of the entries that nobody has written since, and returns their number. */
  int removeUnchanged(List<Map.Entry<byte[], byte[]>> entries) {
    if (store == null || !(map instanceof StoreMap stored)) {
      int removed = 0;
      for (Map.Entry<byte[], byte[]> entry : entries) {
        removed += map.compareAndSet(entry.getKey(), entry.getValue(), null) ? 1 : 0;
      }
      return removed;
    }
    return entries.isEmpty() ? 0 : removeUnchanged(store, stored, entries);
  }

  /** A removal that a crash undoes is only made again, so none waits for a sync. */
  private static int removeUnchanged(
      Store store, StoreMap map, List<Map.Entry<byte[], byte[]>> entries) {
    Batch batch = store.batch();
    for (Map.Entry<byte[], byte[]> entry : entries) {
      batch.expect(map, entry.getKey(), entry.getValue()).remove(map, entry.getKey());
    }
    int count = entries.size();
    if (batch.commit(Durability.BUFFERED)) {
      return count;
    }
    return count == 1
        ? 0
        : removeUnchanged(store, map, entries.subList(0, count / 2))
            + removeUnchanged(store, map, entries.subList(count / 2, count));
  }

  /** Throws {@link IllegalStateException} if the map has been closed, dropped or renamed. */
  void checkOpen() {
    map.containsKey(new byte[0]);
  }

  void close() {
    if (isOwn && map instanceof MapVersion version) {
      version.close();
    }
  }

  private static UnsupportedOperationException noVersions() {
    return new UnsupportedOperationException("a transaction has no snapshots or forks");
  }
}

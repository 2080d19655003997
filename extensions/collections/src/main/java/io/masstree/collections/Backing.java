package io.masstree.collections;

import io.masstree.Masstree;
import io.masstree.OrderedMap;
import io.masstree.Snapshot;
import io.masstree.persistence.MapVersion;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.Transaction;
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

  void close() {
    if (isOwn && map instanceof MapVersion version) {
      version.close();
    }
  }

  private static UnsupportedOperationException noVersions() {
    return new UnsupportedOperationException("a transaction has no snapshots or forks");
  }
}

package io.masstree.collections;

import io.masstree.Masstree;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * A kind of collection with its codecs, from which such collections are opened. It is immutable.
 *
 * @param <T> the type of the collections
 */
public final class Schema<T extends Structure<T>> {
  private static final byte[] NO_BYTES = {};

  private final Label label;
  private final BiFunction<Schema<T>, Backing, T> factory;

  Schema(Label label, BiFunction<Schema<T>, Backing, T> factory) {
    this.label = label;
    this.factory = factory;
  }

  /** Returns a new, empty collection on the heap. */
  public T inMemory() {
    return over(Backing.inMemory(Masstree.create()));
  }

  /**
   * Returns the collection of that name, and creates it if there is none. A new map records its
   * kind and codecs in the commit that creates it.
   *
   * @throws IllegalArgumentException if the map is of another kind, or remembers other codecs
   * @throws NoSuchElementException if there is no such map and the store is read-only
   */
  public T open(Store store, String name) {
    Optional<StoreMap> map = store.findMap(name);
    while (map.isEmpty()) {
      create(store, name);
      map = store.findMap(name);
    }
    label.check(map.get());
    return over(Backing.stored(store, map.get()));
  }

  /**
   * Returns the collection in a map that the caller holds, such as one of a {@link
   * Store#snapshot()}. Closing the collection leaves the map open.
   *
   * @throws IllegalArgumentException if the map is of another kind, or remembers other codecs
   */
  public T view(StoreMap map) {
    label.check(map);
    return over(Backing.borrowed(map));
  }

  /** A transaction cannot label a map that another thread has just made, as a typed view would. */
  private void create(Store store, String name) {
    store.transact(
        transaction -> {
          if (transaction.findMap(name).isEmpty()) {
            label.attach(transaction, name);
            transaction.map(name).delete(NO_BYTES); // Only a write creates the map.
          }
          return name;
        });
  }

  BulkLoader bulkLoader(Store store, String name) {
    return label.bulkLoader(store, name);
  }

  /** Returns a collection that is only there for its codecs. */
  T encoder() {
    return over(Backing.borrowed(Masstree.create()));
  }

  T over(Backing backing) {
    return factory.apply(this, backing);
  }
}

package io.masstree.collections;

import io.masstree.persistence.BulkLoader;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A {@link BulkLoader} for a collection: any number of entries, in any order, atomically and in
 * bounded memory. A map that the load creates records its kind in the same commit.
 *
 * @param <K> the type of the keys
 * @param <V> the type of what is added with a key
 */
public final class Loader<K, V> implements AutoCloseable {
  private final BulkLoader loader;
  private final BiFunction<K, V, byte[]> storedKey;
  private final Function<V, byte[]> storedValue;

  Loader(BulkLoader loader, BiFunction<K, V, byte[]> storedKey, Function<V, byte[]> storedValue) {
    this.loader = loader;
    this.storedKey = storedKey;
    this.storedValue = storedValue;
  }

  /**
   * Returns the loader underneath, for its settings and positions. It takes the entries as they are
   * stored, so add none to it.
   */
  public BulkLoader settings() {
    return loader;
  }

  /**
   * Adds an entry, as {@link BulkLoader#add(byte[], byte[])} does.
   *
   * @throws IllegalArgumentException if the collection cannot hold it; the load can go on
   */
  public void add(K key, V value) {
    loader.add(storedKey.apply(key, value), storedValue.apply(value));
  }

  /** Puts all the entries into the map, as {@link BulkLoader#commit} does. */
  public BulkLoader.Result commit() {
    return loader.commit();
  }

  /** Abandons the load, unless it is committed. */
  @Override
  public void close() {
    loader.close();
  }
}

package io.masstree;

import io.masstree.bordernode.Keys;
import io.masstree.view.MapView;
import io.masstree.view.Prefixes;
import io.masstree.view.RangeMap;
import io.masstree.view.Writes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe map from byte strings, in unsigned order, to values: what a {@link Masstree}, its
 * {@linkplain Snapshot snapshots} and the maps of a store have in common.
 *
 * <p>Keys are copied on the way in and out. A null key or value is refused with {@link
 * NullPointerException}, and a write of a key longer than {@link #MAX_KEY_LENGTH} with {@link
 * IllegalArgumentException}, before anything changes. Looking up such a key finds nothing. A
 * read-only map refuses every write with {@link UnsupportedOperationException}.
 *
 * <p>This interface may gain methods, each with a default.
 *
 * @param <V> the type of the values
 */
public interface OrderedMap<V> {
  /** The length of the longest key, in bytes. */
  int MAX_KEY_LENGTH = 65_535;

  /** Returns the value of {@code key}, or null. */
  @Nullable V get(byte[] key);

  /** Sets the value of {@code key}, and returns its previous value or null. */
  @Nullable V put(byte[] key, V value);

  /** Removes {@code key}, and returns its value or null. */
  @Nullable V remove(byte[] key);

  /** Like {@link #put}, but without the previous value, which a store then need not read. */
  default void set(byte[] key, V value) {
    put(key, value);
  }

  /** Like {@link #remove}, but without the value, which a store then need not read. */
  default void delete(byte[] key) {
    remove(key);
  }

  /**
   * Atomically sets {@code key} to {@code update} if its value is {@code expected}. Null stands for
   * an absent key on either side. A tree compares values by identity, and a store by content.
   *
   * @return whether the value was as expected
   */
  boolean compareAndSet(byte[] key, @Nullable V expected, @Nullable V update);

  /** Returns the number of entries. */
  long size();

  /** Returns a new, unplaced cursor. */
  Cursor<V> cursor();

  /**
   * Removes the keys from {@code from}, inclusive, to {@code to}, exclusive.
   *
   * @param to the upper bound, or null for none
   * @return the number of entries removed
   * @throws IllegalArgumentException if {@code from} is above {@code to}
   */
  long removeRange(byte[] from, byte @Nullable [] to);

  /** Returns the value of each key, or null for an absent one, in the order of {@code keys}. */
  default List<@Nullable V> getAll(List<byte[]> keys) {
    List<@Nullable V> values = new ArrayList<>(keys.size());
    for (byte[] key : keys) {
      values.add(get(key));
    }
    return values;
  }

  /**
   * Puts each key with the value at the same index, in order. All are checked before any is put.
   *
   * @throws IllegalArgumentException if the lists differ in size
   */
  void putAll(List<byte[]> keys, List<? extends V> values);

  /**
   * Passes each value to {@code action}, in key order. For a whole tree or snapshot this is faster
   * than a cursor.
   *
   * <p>The action runs under no lock, and may write to the map. The walk visits no key twice, and
   * misses none that was there throughout. It reads ahead, so it may pass a value that was replaced
   * or removed after it began.
   */
  default void forEachValue(Consumer<? super V> action) {
    Objects.requireNonNull(action, "action");
    for (Cursor<V> cursor = cursor(); cursor.next(); ) {
      action.accept(cursor.value());
    }
  }

  /** Returns whether this map refuses every write. */
  default boolean isReadOnly() {
    return false;
  }

  /** Returns whether there are no entries. */
  default boolean isEmpty() {
    return !cursor().first(); // Exact also while size() lags a write that is under way.
  }

  /** Returns whether {@code key} has a value. */
  default boolean containsKey(byte[] key) {
    return get(key) != null;
  }

  /** Atomically sets {@code key} unless it has a value, and returns that value or null. */
  default @Nullable V putIfAbsent(byte[] key, V value) {
    return Writes.putIfAbsent(this, key, value);
  }

  /**
   * Atomically replaces the value of {@code key} with what {@code function} makes of it. Null
   * stands for an absent key on either side. The function runs under no lock, and runs again if
   * another writer changed the value meanwhile.
   *
   * @return the new value, or null
   */
  default @Nullable V compute(byte[] key, UnaryOperator<@Nullable V> function) {
    return Writes.compute(this, key, function);
  }

  /**
   * Returns a live view of the keys from {@code from}, inclusive, to {@code to}, exclusive.
   *
   * <p>The view and its cursors see nothing outside the range, and refuse to put a key there with
   * {@link IllegalArgumentException}. Its {@link #size} counts by walking the range.
   *
   * @param to the upper bound, or null for none
   * @throws IllegalArgumentException if {@code from} is above {@code to}
   */
  default OrderedMap<V> range(byte[] from, byte @Nullable [] to) {
    return RangeMap.of(this, from, to);
  }

  /** Returns a live view of the keys that start with {@code prefix}, as {@link #range} does. */
  default OrderedMap<V> prefix(byte[] prefix) {
    return range(prefix, Keys.prefixEnd(prefix));
  }

  /** Returns the number of keys that start with {@code prefix}, by walking them. */
  default long countPrefix(byte[] prefix) {
    return prefix(prefix).size();
  }

  /** Removes the keys that start with {@code prefix}, and returns how many there were. */
  default long removePrefix(byte[] prefix) {
    return prefix(prefix).removeRange(prefix, null);
  }

  /**
   * Returns the entry with the longest key that {@code key} starts with, which may be {@code key}
   * itself, or null if there is none.
   */
  default Map.@Nullable Entry<byte[], V> longestPrefixOf(byte[] key) {
    return Prefixes.longest(cursor(), key);
  }

  /**
   * Returns a live view that behaves as a {@link java.util.concurrent.ConcurrentSkipListMap} does,
   * with keys translated by {@code codec}.
   *
   * <p>Iterators and spliterators are weakly consistent, and entries are immutable. Functions run
   * under no lock, and may run more than once. The view's {@code size} costs what this map's does,
   * and a sub-map counts by walking. The view serialises if the codec and the values do, and comes
   * back as a view of a new tree in memory.
   *
   * <p>Keys are compared by their bytes, also in {@code equals}, {@code hashCode} and the bulk
   * operations. A view of a tree compares values with {@code equals}. A view of any other map, such
   * as a store's, compares byte arrays by content. A call that must return a key which the codec
   * cannot decode throws what the codec does.
   */
  default <K> ConcurrentNavigableMap<K, V> asMap(KeyCodec<K> codec) {
    return MapView.of(this, codec);
  }
}

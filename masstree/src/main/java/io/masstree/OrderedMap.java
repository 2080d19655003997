package io.masstree;

import java.util.ArrayList;
import java.util.List;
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
 * <p>This interface is for use, not for implementing: it may gain methods.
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
}

package io.masstree;

import org.jspecify.annotations.Nullable;

/**
 * A position among the entries of an {@link OrderedMap}, used by one thread at a time.
 *
 * <p>A cursor is on an entry, or off the entries. Every move returns whether it is on one. A new
 * cursor is unplaced: {@link #next} takes it to the first entry and {@link #previous} to the last.
 * A cursor that ran off one end stays off while it is moved that way, and turns round when it is
 * moved the other way.
 *
 * <p>Other threads may write meanwhile. A walk then yields keys in order, without repeats, and
 * misses no key that was there throughout. {@link #key} and {@link #value} give the entry as it was
 * when the cursor arrived. A cursor holds no lock and needs no closing.
 *
 * @param <V> the type of the values
 */
public interface Cursor<V> {
  /** Moves to the least entry. */
  boolean first();

  /** Moves to the greatest entry. */
  boolean last();

  /** Moves to the least entry above the current key. */
  boolean next();

  /** Moves to the greatest entry below the current key. */
  boolean previous();

  /** Moves to the least entry at or above {@code key}, or else off the upper end. */
  boolean seek(byte[] key);

  /** Moves to the greatest entry at or below {@code key}, or else off the lower end. */
  boolean seekFloor(byte[] key);

  /** Moves to the least entry above {@code key}, or else off the upper end. */
  boolean seekHigher(byte[] key);

  /** Moves to the greatest entry below {@code key}, or else off the lower end. */
  boolean seekLower(byte[] key);

  /**
   * Returns a copy of the current key.
   *
   * @throws IllegalStateException if the cursor is not on an entry
   */
  default byte[] key() {
    byte[] key = new byte[keyLength()];
    copyKey(key, 0);
    return key;
  }

  /**
   * Returns the length of the current key.
   *
   * @throws IllegalStateException if the cursor is not on an entry
   */
  int keyLength();

  /**
   * Copies the current key into {@code buffer} at {@code offset}, without allocating.
   *
   * @return the length of the key
   * @throws IndexOutOfBoundsException if the key does not fit; the buffer is then unchanged
   * @throws IllegalStateException if the cursor is not on an entry
   */
  int copyKey(byte[] buffer, int offset);

  /**
   * Returns the current value.
   *
   * @throws IllegalStateException if the cursor is not on an entry
   */
  V value();

  /**
   * Puts an entry into the map and moves to it.
   *
   * @return the key's previous value, or null
   * @throws UnsupportedOperationException if the map is read-only
   */
  @Nullable V put(byte[] key, V value);

  /**
   * Removes the current key from the map. The cursor stays in the gap, on no entry, so that {@link
   * #next} and {@link #previous} reach the two neighbours.
   *
   * @return the value removed, or null if another writer had removed the key
   * @throws IllegalStateException if the cursor is not on an entry
   * @throws UnsupportedOperationException if the map is read-only
   */
  @Nullable V remove();
}

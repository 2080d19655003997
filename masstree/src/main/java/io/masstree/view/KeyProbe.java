package io.masstree.view;

import io.masstree.Cursor;
import io.masstree.bordernode.EntryCopy;
import org.jspecify.annotations.Nullable;

/**
 * What a walk over values needs of a cursor's keys: to check a bound, to count up to one, and to
 * remember a key for a later removal. A cursor that can do so without building the key implements
 * this itself.
 *
 * <p>The cursor must be on an entry, except for {@link #markedKey} and {@link #isUndisturbed}.
 */
public interface KeyProbe {
  /** Returns the probe of {@code cursor}'s keys. */
  static KeyProbe of(Cursor<?> cursor) {
    return cursor instanceof KeyProbe probe ? probe : new CopyingKeyProbe(cursor);
  }

  /** Compares the current key with {@code other}, in unsigned order. */
  int compareKey(byte[] other);

  /** Remembers the current key. */
  void markKey();

  /** Returns a copy of the key last remembered. */
  byte[] markedKey();

  /**
   * Moves up by as many entries as are cheap to pass, which may be none, and returns their number.
   *
   * @param limit a key that the cursor stays below, or null for none
   */
  default int skipBelow(byte @Nullable [] limit) {
    return 0;
  }

  /** Like {@link #skipBelow}. If it moves, {@code copy} has the entries from where it started. */
  default int copyAndSkipBelow(EntryCopy copy, byte @Nullable [] limit) {
    return 0;
  }

  /**
   * Returns true only if the cursor is on an entry, and neither that nor the entries last skipped
   * have changed since it came there.
   */
  default boolean isUndisturbed() {
    return false;
  }
}

package io.masstree.persistence.map;

import org.jspecify.annotations.Nullable;

/**
 * Writes that readers see from one instant on, although they reach the trees one by one. A read of
 * one key looks here first. Any other use of a map has the batch finished first.
 */
public interface PendingBatch {
  /** Returns whether the batch has taken effect, which it does for all its maps at once. */
  boolean isShown();

  /** Returns the place of the batch's last write to a key, or -1 if it has none. */
  int indexOf(MapSlot slot, byte[] key);

  /** Returns the value of a write, which nobody may change, or null for a removal. */
  byte @Nullable [] valueAt(int index);

  /** Brings the rest of the writes to the trees, or waits for the thread that is doing so. */
  void finish();
}

package io.masstree.kafka.storage;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Walks buffered writes and the stored entries beneath them in one direction, while neither
 * changes. It stops on tombstones too, so that a scan ends at its bound however many follow.
 */
final class MergedCursor {
  private final @Nullable Cursor<byte[]> buffered;
  private final Cursor<byte[]> stored;
  private final boolean forward;
  private byte @Nullable [] bufferedKey;
  private byte @Nullable [] storedKey;

  /** Negative if only the buffer has the current key, positive if only the files, else 0. */
  private int order;

  MergedCursor(@Nullable OrderedMap<byte[]> buffered, OrderedMap<byte[]> stored, boolean forward) {
    this.buffered = buffered == null ? null : buffered.cursor();
    this.stored = stored.cursor();
    this.forward = forward;
  }

  /** Moves to the first key at or beyond {@code target} and returns it, or null at the end. */
  byte @Nullable [] seek(byte @Nullable [] target) {
    bufferedKey = buffered == null ? null : seek(buffered, target);
    storedKey = seek(stored, target);
    return arrive();
  }

  private byte @Nullable [] seek(Cursor<byte[]> cursor, byte @Nullable [] target) {
    boolean found;
    if (target == null) {
      found = forward ? cursor.first() : cursor.last();
    } else {
      found = forward ? cursor.seek(target) : cursor.seekFloor(target);
    }
    return found ? cursor.key() : null;
  }

  /** Moves to the next key and returns it, or null at the end. */
  byte @Nullable [] step() {
    if (order <= 0 && buffered != null) {
      bufferedKey = step(buffered);
    }
    if (order >= 0) {
      storedKey = step(stored);
    }
    return arrive();
  }

  private byte @Nullable [] step(Cursor<byte[]> cursor) {
    return (forward ? cursor.next() : cursor.previous()) ? cursor.key() : null;
  }

  private byte @Nullable [] arrive() {
    if (bufferedKey == null || storedKey == null) {
      order = bufferedKey == null ? 1 : -1;
    } else if (forward) {
      order = Arrays.compareUnsigned(bufferedKey, storedKey);
    } else {
      order = Arrays.compareUnsigned(storedKey, bufferedKey);
    }
    return order > 0 ? storedKey : bufferedKey;
  }

  /** Returns a copy of the current value, or null on a tombstone. */
  byte @Nullable [] value() {
    if (order > 0 || buffered == null) {
      return stored.value();
    }
    byte[] value = buffered.value();
    return WriteBuffer.isTombstone(value) ? null : value.clone();
  }
}

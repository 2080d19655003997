package io.masstree.view;

import io.masstree.Cursor;
import java.util.Arrays;

/** Holds a cursor's key in an array that is reused, so that a walk allocates nothing per entry. */
final class KeyBuffer {
  private static final byte[] EMPTY = {};

  private byte[] bytes = EMPTY;
  private int length;

  void load(Cursor<?> cursor) {
    length = cursor.keyLength();
    if (length > bytes.length) {
      bytes = new byte[Math.max(length, 2 * bytes.length)];
    }
    cursor.copyKey(bytes, 0);
  }

  boolean isBelow(KeyRange range) {
    return range.isBelow(bytes, length);
  }

  boolean isAbove(KeyRange range) {
    return range.isAbove(bytes, length);
  }

  byte[] toArray() {
    return Arrays.copyOf(bytes, length);
  }
}

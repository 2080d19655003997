package io.masstree.view;

import io.masstree.Cursor;
import java.util.Arrays;

/** Probes any cursor, by copying its keys into arrays that are reused. */
final class CopyingKeyProbe implements KeyProbe {
  private static final byte[] EMPTY = {};

  private final Cursor<?> cursor;
  private byte[] compared = EMPTY;
  private byte[] marked = EMPTY;
  private int markedLength;

  CopyingKeyProbe(Cursor<?> cursor) {
    this.cursor = cursor;
  }

  @Override
  public int compareKey(byte[] other) {
    compared = withRoomForKey(compared);
    int length = cursor.copyKey(compared, 0);
    return Arrays.compareUnsigned(compared, 0, length, other, 0, other.length);
  }

  @Override
  public void markKey() {
    marked = withRoomForKey(marked);
    markedLength = cursor.copyKey(marked, 0);
  }

  @Override
  public byte[] markedKey() {
    return Arrays.copyOf(marked, markedLength);
  }

  private byte[] withRoomForKey(byte[] buffer) {
    int length = cursor.keyLength();
    return length <= buffer.length ? buffer : new byte[Math.max(length, 2 * buffer.length)];
  }
}
